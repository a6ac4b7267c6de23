package org.ninep.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ninep.protocol.OpenMode;

/**
 * Loads for the plumber at an address. Each replaces its rules, and puts the old ones back.
 *
 * @param wdir a folder that the plumber can see, which holds {@link #FILE}
 */
record PlumberLoads(String address, Path wdir) {
  static final String FILE = "handler.c";

  private static final String PORT = "bench";
  private static final String RULES =
      """
      type is text
      data matches '(https?|ftp)://[^ ]+'
      plumb to web

      type is text
      data matches '[a-zA-Z0-9_./\\-]+\\.(png|jpe?g|gif|pdf)'
      arg isfile $0
      plumb to image

      type is text
      data matches '([a-zA-Z0-9_./\\-]+):([0-9]+)'
      arg isfile $1
      data set $file
      attr add addr=$2
      plumb to bench

      """;

  /** A message that is sent so many at a time. */
  private record Traffic(String name, String rules, String port, String message, int window) {}

  private List<Traffic> traffic() {
    List<Traffic> traffic = new ArrayList<>();
    for (int window : List.of(1, 32)) {
      String flight = ", " + window + " in flight";
      String named = message("", "text", "", FILE + ":12");
      String clicked = message("", "text", "click=3", FILE + ":12:7: error: expected ';'");
      traffic.add(new Traffic("to a named port" + flight, RULES, PORT, direct(), window));
      traffic.add(new Traffic("file:line" + flight, RULES, PORT, named, window));
      traffic.add(
          new Traffic("click, usual rules" + flight, "include basic\n", "edit", clicked, window));
    }
    return traffic;
  }

  List<Workload> floor(BareSocket socket) {
    List<Workload> loads = new ArrayList<>();
    for (Traffic sent : traffic()) {
      int write = BareSocket.REQUEST + sent.message().getBytes(UTF_8).length;
      loads.add(socket.echo(sent.name(), sent.window(), BareSocket.REQUEST, write));
    }
    return loads;
  }

  List<Workload> all() {
    List<Workload> loads = new ArrayList<>();
    traffic().forEach(sent -> loads.add(workload(sent, 1, 0)));
    String ruleSets =
        IntStream.range(0, 1000)
            .mapToObj("data matches 'ticket%d-([0-9]+)'\nplumb to bench\n\n"::formatted)
            .collect(Collectors.joining());
    String last = message("", "text", "", "ticket999-7");
    loads.add(workload(new Traffic("fan-out to 100 readers", RULES, PORT, direct(), 1), 100, 0));
    loads.add(workload(new Traffic("last of 1,000 rule sets", ruleSets, PORT, last, 1), 1, 0));
    loads.add(
        workload(new Traffic("beside 5,000 idle connections", RULES, PORT, direct(), 32), 1, 5000));
    return loads;
  }

  private Workload workload(Traffic sent, int readers, int idle) {
    return new Workload(
        sent.name(),
        opened -> {
          List<Load> clients = plumb(opened, sent, readers);
          for (int i = 0; i < idle; i++) {
            opened.add(new Link(address));
          }
          return clients;
        });
  }

  private String direct() {
    return message(PORT, "value", "", "21.5");
  }

  private String message(String dst, String type, String attr, String data) {
    return String.join("\n", "bench", dst, wdir.toString(), type, attr, "" + data.length(), data);
  }

  /** A round ends when every reader has every message, and the sender has its replies. */
  private List<Load> plumb(Workload.Opened opened, Traffic sent, int readers) throws IOException {
    int window = sent.window();
    Link sender = opened.add(new Link(address));
    byte[] before = readRules(sender);
    opened.add(() -> writeRules(sender, before));
    writeRules(sender, sent.rules().getBytes(UTF_8));
    int[] sends = new int[window];
    for (int i = 0; i < window; i++) {
      sends[i] = sender.open("send", OpenMode.OWRITE);
    }
    List<Link> links = new ArrayList<>();
    int port = 1;
    for (int i = 0; i < readers; i++) {
      links.add(opened.add(new Link(address)));
      links.get(i).open(port, sent.port(), OpenMode.OREAD).await(2);
    }
    byte[] packed = sent.message().getBytes(UTF_8);
    return List.of(
        () -> {
          for (Link reader : links) {
            for (int i = 0; i < window; i++) {
              reader.read(port, 0, 8000);
            }
            reader.send();
          }
          for (int fid : sends) {
            sender.write(fid, packed);
          }
          sender.await(window);
          for (Link reader : links) {
            reader.await(window);
          }
          return window;
        });
  }

  private static byte[] readRules(Link link) throws IOException {
    int fid = link.open("rules", OpenMode.OREAD);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    WritableByteChannel sink = Channels.newChannel(text);
    int count;
    do {
      count = sink.write(link.read(fid, text.size(), 8000).awaitData(1));
    } while (count > 0);
    link.clunk(fid).await(1);
    return text.toByteArray();
  }

  private static void writeRules(Link link, byte[] text) throws IOException {
    int fid = link.open("rules", OpenMode.OWRITE.withTruncate(true));
    for (int at = 0; at < text.length; at += 8000) {
      link.write(fid, Arrays.copyOfRange(text, at, Math.min(at + 8000, text.length))).await(1);
    }
    link.clunk(fid).await(1);
  }
}
