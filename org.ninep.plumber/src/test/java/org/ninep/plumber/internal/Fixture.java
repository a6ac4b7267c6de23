package org.ninep.plumber.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.PlumberSettings;
import org.ninep.plumber.internal.host.Desktop;
import org.ninep.plumber.internal.host.HostFiles;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.message.Text;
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
  public final Map<String, String> variables = new ConcurrentHashMap<>();
  public final AtomicInteger fileChecks = new AtomicInteger();

  /** How the commands that start from now on will end. */
  public volatile CompletableFuture<Integer> exit = CompletableFuture.completedFuture(0);

  public volatile boolean tmuxRuns;
  public volatile FileChecks files;

  public Fixture(Path folder, PlumberLimits limits) throws IOException {
    this.folder = folder;
    this.files = new HostFiles(folder.resolve("home"));
    this.exchange =
        new Exchange(
            new PlumberSettings("", folder.resolve("ns"), false, limits),
            library(folder),
            new Desktop(variables, false),
            new CountedChecks(),
            this::start);
  }

  public static Library library(Path folder) {
    return new Library(folder, folder.resolve("home"), folder.resolve("plan9"), false);
  }

  /** Returns limits that a test can reach quickly. */
  public static PlumberLimits limits() {
    return new PlumberLimits(100_000, 2_000, 200_000, 3, 1_000_000, 50_000, 10, 200, 1_000, 2, 100);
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
      return Message.unpack(inbox.last);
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

  private CompletableFuture<Integer> start(
      List<String> arguments, Map<String, String> added, boolean quiet) throws IOException {
    if (arguments.get(0).equals("missing")) {
      throw new IOException("Cannot run", new IOException("error=2, No such file or directory"));
    }
    if (arguments.get(0).equals("tmux") && !tmuxRuns) {
      return CompletableFuture.completedFuture(1);
    }
    started.add(arguments);
    environment = added;
    return exit;
  }

  private final class CountedChecks implements FileChecks {
    @Override
    public boolean exists(Text path, boolean directory) {
      fileChecks.incrementAndGet();
      return files.exists(path, directory);
    }

    @Override
    public List<String> names(Text directory, int limit) {
      fileChecks.incrementAndGet();
      return files.names(directory, limit);
    }

    @Override
    public boolean isSource(Text path) {
      return files.isSource(path);
    }

    @Override
    public Text home() {
      return files.home();
    }
  }
}
