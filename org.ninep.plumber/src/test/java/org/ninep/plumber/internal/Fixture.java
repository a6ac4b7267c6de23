package org.ninep.plumber.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.Settings;
import org.ninep.plumber.internal.host.HostFiles;
import org.ninep.plumber.internal.limits.Limits;
import org.ninep.plumber.internal.osgi.PlumberComponent;
import org.ninep.plumber.internal.parser.Library;
import org.ninep.plumber.internal.parser.RulesParser;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.ports.Reader;
import org.ninep.plumber.internal.rules.FileChecks;

/** A plumber in a scratch folder, whose commands are only written down. */
public final class Fixture implements AutoCloseable {
  public final Path folder;
  public final Exchange exchange;
  public final List<List<String>> started = new CopyOnWriteArrayList<>();
  public volatile Map<String, String> environment = Map.of();
  public volatile boolean commandsRun;
  public volatile FileChecks files = new HostFiles();

  public Fixture(Path folder, Limits limits) throws IOException {
    this.folder = folder;
    this.exchange =
        new Exchange(
            new Settings("", folder.resolve("ns"), false, limits),
            library(folder),
            (path, directory) -> files.exists(path, directory),
            this::start);
  }

  public static Library library(Path folder) {
    return new Library(folder, folder.resolve("home"), folder.resolve("plan9"), false);
  }

  /** Returns limits that a test can reach quickly. */
  public static Limits limits() {
    return new Limits(100_000, 2_000, 200_000, 3, 1_000_000, 50_000, 10, 200, 1_000, 2, 100);
  }

  public Path save(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  public void rules(String text) throws IOException {
    RulesParser edit = exchange.rules().edit(true);
    edit.write(text.getBytes(UTF_8));
    exchange.rules().commit(edit);
  }

  public Message message(String data) {
    return Message.of(data).withWdir(folder.toString());
  }

  public void send(Message message) throws IOException {
    new PlumberComponent(exchange).send(message);
  }

  /** Sends a message while every port is open, and returns it as it arrives. */
  public Message route(Message message) throws IOException {
    List<Reader> readers = exchange.ports().stream().map(Port::open).toList();
    try {
      send(message);
      Inbox inbox = new Inbox();
      readers.forEach(reader -> reader.read(inbox));
      assertThat(inbox.got).hasSize(1);
      return Message.unpack(inbox.got.get(0).getBytes(UTF_8));
    } finally {
      readers.forEach(Reader::close);
    }
  }

  public long queuedBytes() {
    synchronized (exchange.budget()) {
      return exchange.budget().used();
    }
  }

  @Override
  public void close() {
    exchange.close();
  }

  private BooleanSupplier start(List<String> arguments, Map<String, String> added)
      throws IOException {
    if (arguments.get(0).equals("missing")) {
      throw new IOException("Cannot run", new IOException("error=2, No such file or directory"));
    }
    started.add(arguments);
    environment = added;
    return () -> commandsRun;
  }
}
