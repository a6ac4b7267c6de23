package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Mount;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Plan9port's 9p(1). */
@Command(
    header = Summaries.NINEP,
    customSynopsis = {
      "9p [-a ADDRESS] [-A ANAME] ls [-dlnt] [PATH]...",
      "       9p [-a ADDRESS] [-A ANAME] write [-l] PATH",
      "       9p [-a ADDRESS] [-A ANAME] read|rdwr|stat PATH",
      "       9p [-a ADDRESS] [-A ANAME] rm PATH..."
    },
    description = {
      "Without -a, the path plumb/rules is the file rules of the local service plumb, and a path"
          + " that starts with / is in the mount table.",
      "ls: -l long, -d the directory itself, -n unsorted, -t by time.",
      "write: -l a line at a time.",
      "rdwr: print one read, write a line of input, and so on."
    })
final class NineP extends Action {
  private static final List<String> VERBS = List.of("ls", "read", "write", "rdwr", "stat", "rm");

  @Option(
      names = {"-a", "--address"},
      paramLabel = "ADDRESS",
      order = 1,
      description = "Use the server at this dial string.")
  @Nullable String address;

  @Option(names = "-A", paramLabel = "ANAME", order = 2, description = "Attach to this tree.")
  String aname = "";

  /** Scripts give plan9port's 9p this to skip authentication, which here is the default. */
  @Option(names = "-n", hidden = true)
  boolean noAuthentication;

  @Mixin final Login login = new Login();

  @Parameters(hidden = true)
  List<String> words = new ArrayList<>();

  private @Nullable Mount server;

  @Override
  void run(Context context) throws IOException {
    if (words.isEmpty() || !VERBS.contains(words.get(0))) {
      throw new Misuse("expected one of " + String.join(", ", VERBS));
    }
    String verb = words.get(0);
    List<String> paths = new ArrayList<>(words.subList(1, words.size()));
    String flags = takeFlags(paths, verb.equals("ls") ? "dlnt" : verb.equals("write") ? "l" : "");
    if (paths.isEmpty() && verb.equals("ls")) {
      paths.add("/");
    } else if (paths.isEmpty() || (paths.size() > 1 && !verb.equals("ls") && !verb.equals("rm"))) {
      throw new Misuse(verb + (paths.isEmpty() ? " needs a path" : " takes one path"));
    }
    if (address == null) {
      login.refuse();
    } else {
      server = login.mount(context, address, aname);
    }
    for (String path : paths) {
      try {
        perform(context, verb, flags, place(context, path));
      } catch (NinepException e) {
        context.fail(e.getMessage());
      }
    }
  }

  private static String takeFlags(List<String> args, String allowed) throws Misuse {
    StringBuilder flags = new StringBuilder();
    while (!args.isEmpty() && args.get(0).startsWith("-") && args.get(0).length() > 1) {
      String arg = args.remove(0);
      if (arg.equals("--")) {
        break;
      } else if (arg.chars().skip(1).anyMatch(flag -> allowed.indexOf(flag) < 0)) {
        throw new Misuse("unknown option " + Printable.excerpt(arg));
      }
      flags.append(arg);
    }
    return flags.toString();
  }

  private Place place(Context context, String path) throws IOException {
    if (server != null) {
      return new Place(context.attach(server), path, path);
    } else if (path.startsWith("/") && aname.isEmpty()) {
      return context.place(path);
    } else if (path.startsWith("/")) {
      return new Place(context.attach(Mount.local(aname)), path, path);
    }
    String[] parts = path.split("/", 2);
    return new Place(service(context, parts[0]), parts.length == 2 ? parts[1] : "", path);
  }

  /** A service is a local tree, or else any program that has posted a socket, such as acme. */
  private Fid service(Context context, String name) throws IOException {
    try {
      return context.attach(Mount.local(name.equals("ninep") ? aname : name));
    } catch (IOException notLocal) {
      Path socket = Host.namespace("").resolve(name);
      if (!Files.exists(socket)
          || !Files.readAttributes(socket, BasicFileAttributes.class).isOther()) {
        throw notLocal;
      }
      return context.attach(new Mount("unix!" + socket, aname, Credentials.of(Host.user())));
    }
  }

  private static void perform(Context context, String verb, String flags, Place file)
      throws IOException {
    switch (verb) {
      case "ls" -> Listing.print(context.out(), file, flags);
      case "stat" -> context.out().line(Listing.describe(file.stat()));
      case "read" -> file.copyTo(context.out());
      case "write" -> write(context, file.open(OpenMode.OWRITE.withTruncate(true)), flags);
      case "rdwr" -> converse(context, file.open(OpenMode.ORDWR));
      default -> file.remove();
    }
  }

  private static void write(Context context, Fid file, String flags) throws IOException {
    InputStream in = context.console().in();
    long offset = 0;
    while (true) {
      byte[] part = flags.contains("l") ? line(in) : some(in, file.iounit());
      if (part.length > 0 || offset == 0) {
        file.write(offset, part);
      }
      if (part.length == 0) {
        file.close();
        return;
      }
      offset += part.length;
    }
  }

  private static byte[] line(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int c = in.read(); c >= 0; c = in.read()) {
      line.write(c);
      if (c == '\n') {
        break;
      }
    }
    return line.toByteArray();
  }

  private static byte[] some(InputStream in, int most) throws IOException {
    byte[] part = new byte[most];
    return Arrays.copyOf(part, Math.max(0, in.read(part)));
  }

  private static void converse(Context context, Fid file) throws IOException {
    for (boolean written = true; ; ) {
      try {
        if (written) {
          context.out().write(file.read(0, file.iounit()));
          context.out().line("");
        }
      } catch (NinepException e) {
        context.fail("read: " + e.getMessage());
      }
      String line = Console.readLine(context.console().in());
      if (line == null) {
        file.close();
        return;
      }
      try {
        file.write(0, line.getBytes(UTF_8));
        written = true;
      } catch (NinepException e) {
        context.fail("write: " + e.getMessage());
        written = false;
      }
    }
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    if (words.isEmpty()) {
      return VERBS;
    }
    String directory = start.substring(0, start.lastIndexOf('/') + 1);
    List<String> paths = new ArrayList<>();
    if (directory.startsWith("/")) {
      context.mounts().entries().stream()
          .filter(entry -> entry.path().length() > directory.length())
          .forEach(entry -> paths.add(entry.path() + "/"));
      if (!context.place(directory).exists()) {
        return paths;
      }
    }
    for (Stat file : place(context, directory.isEmpty() ? "ninep" : directory).list()) {
      paths.add(directory + file.name() + (file.isDirectory() ? "/" : ""));
    }
    return paths;
  }
}
