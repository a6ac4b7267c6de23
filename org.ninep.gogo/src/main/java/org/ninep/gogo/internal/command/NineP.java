package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ninep.gogo.internal.io.InputLimits;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.MountSource;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.io.StandardOutput;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.socket.SocketFile;
import org.ninep.protocol.text.Words;

/** Plan9port's 9p(1). */
final class NineP implements Subcommand {
  static final String SUMMARY = "List, read, write and remove files on a 9P server.";

  private static final Option ADDRESS =
      Option.valued(
          "-a --address", "ADDRESS", "Use the server at HOST:PORT or at this dial string.");
  private static final Option ANAME = Option.valued("-A", "ANAME", "Attach to this tree.");
  private static final Option TRACE = Option.flag("-D", "Print each 9P message on standard error.");
  private static final Option NO_LOGIN =
      Option.flag("-n", "Do not log in, which is the default; for plan9port's scripts.");
  private static final Option ITSELF = Option.flag("-d", "List a directory itself.");
  private static final Option LONG = Option.flag("-l", "Print modes, owners, lengths and times.");
  private static final Option UNSORTED = Option.flag("-n", "Do not sort.");
  private static final Option BY_TIME = Option.flag("-t", "Sort by time.");
  private static final Option BY_LINE = Option.flag("-l", "Make a write of each line.");
  private static final Operand PATH = Operand.word("PATH", "The file.");
  private static final Operand PATHS = Operand.words("PATH", "The files.");
  private static final Operand LISTED = Operand.words("PATH", "By default, /.").optional();

  @Override
  public Syntax syntax() {
    return new Syntax("9p", SUMMARY)
        .explain(
            "Without -a, the path plumb/rules is the file rules of the local service plumb, and a"
                + " path that starts with / is in the mount table.")
        .with(ADDRESS, ANAME, TRACE, NO_LOGIN, ServerOptions.NAMESPACE, JSON)
        .with(LoginOptions.GROUP)
        .verb(new Syntax("ls", "List files.").with(ITSELF, LONG, UNSORTED, BY_TIME, JSON, LISTED))
        .verb(new Syntax("read", "Print each read of a file as it comes.").with(PATH))
        .verb(new Syntax("write", "Truncate a file, and write the input.").with(BY_LINE, PATH))
        .verb(new Syntax("rdwr", "Print a read, write a line of input, and so on.").with(PATH))
        .verb(new Syntax("stat", "Print a file's directory entry.").with(JSON, PATH))
        .verb(new Syntax("rm", "Remove files.").with(PATHS));
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    if (given.has(JSON) && !given.verb().equals("ls") && !given.verb().equals("stat")) {
      throw new UsageException("--json is for ls and stat");
    }
    if (given.has(TRACE)) {
      call.trace();
    }
    String aname = given.value(ANAME, "");
    MountSource server = null;
    if (given.has(ADDRESS)) {
      server = LoginOptions.source(call, given, given.values(ADDRESS), aname);
    } else {
      LoginOptions.refuse(given);
    }
    List<String> paths = new ArrayList<>(given.values(PATH));
    paths.addAll(given.values(PATHS));
    paths.addAll(given.values(LISTED));
    Map<String, Fid> trees = new HashMap<>();
    for (String path : paths.isEmpty() ? List.of("/") : paths) {
      try {
        RemoteFile file =
            server != null
                ? new RemoteFile(call.attach(server), path, path)
                : local(call, trees, aname, path);
        // What a request means is the file's own business, and so is how long it takes.
        file.root().client().setTimeout(Duration.ZERO);
        perform(call, given, file);
      } catch (NinepException e) {
        call.fail(e.getMessage());
      }
    }
  }

  /** Finds a path, with one connection for all those that start with the same name. */
  private static RemoteFile local(
      Invocation call, Map<String, Fid> trees, String aname, String path) throws IOException {
    if (path.startsWith("/") && aname.isEmpty()) {
      return call.locate(path);
    }
    String[] parts = path.split("/", 2);
    Fid root = trees.get(parts[0]);
    if (root == null) {
      root =
          path.startsWith("/")
              ? call.attach(MountSource.local(aname))
              : service(call, aname, parts[0]);
      trees.put(parts[0], root);
    }
    return new RemoteFile(root, parts.length == 2 ? parts[1] : "", path);
  }

  /** A service is a local tree, or else any program that has posted a socket, such as acme. */
  private static Fid service(Invocation call, String aname, String name) throws IOException {
    try {
      return call.attach(MountSource.local(name.equals("ninep") ? aname : name));
    } catch (IOException notLocal) {
      Path socket = Host.namespace(call.namespace()).resolve(name);
      if (!Files.exists(socket)
          || !Files.readAttributes(socket, BasicFileAttributes.class).isOther()) {
        throw notLocal;
      }
      if (call.namespace().isEmpty()) {
        SocketFile.folder(); // Refuses a default folder that is someone else's.
      }
      return call.attach(
          new MountSource(List.of("unix!" + socket), aname, Credentials.of(Host.user())));
    }
  }

  private static void perform(Invocation call, Arguments given, RemoteFile file)
      throws IOException {
    switch (given.verb()) {
      case "ls" -> list(call.out(), given, file);
      case "stat" -> {
        if (given.has(JSON)) {
          call.out().json(LsFormat.json(file.stat()));
        } else {
          call.out().line(LsFormat.describe(file.stat()));
        }
      }
      case "read" -> file.copyTo(call.out());
      case "write" ->
          write(call, file.open(OpenMode.OWRITE.withTruncate(true)), given.has(BY_LINE));
      case "rdwr" -> converse(call, file.open(OpenMode.ORDWR));
      default -> file.remove();
    }
  }

  private static void list(StandardOutput out, Arguments given, RemoteFile file)
      throws IOException {
    Stat self = file.stat();
    List<Stat> files =
        new ArrayList<>(self.isDirectory() && !given.has(ITSELF) ? file.list() : List.of(self));
    if (!given.has(UNSORTED)) {
      files.sort(
          given.has(BY_TIME)
              ? Comparator.comparing(LsFormat::modified)
              : Comparator.comparing(Stat::name));
    }
    if (given.has(JSON)) {
      for (Stat each : files) {
        out.json(LsFormat.json(each));
      }
      return;
    }
    for (String line :
        given.has(LONG)
            ? LsFormat.longLines(files, ZonedDateTime.now(ZoneId.systemDefault()))
            : files.stream().map(each -> Words.quote(each.name())).toList()) {
      out.line(line);
    }
  }

  private static void write(Invocation call, Fid file, boolean byLine) throws IOException {
    InputStream in = call.console().in();
    long offset = 0;
    while (true) {
      byte[] part = byLine ? InputLimits.readRawLine(in) : some(in, file.iounit());
      if (part.length > 0 || offset == 0) {
        file.write(offset, part);
      }
      if (part.length == 0) {
        file.clunk();
        return;
      }
      offset += part.length;
    }
  }

  private static byte[] some(InputStream in, int most) throws IOException {
    byte[] part = new byte[most];
    return Arrays.copyOf(part, Math.max(0, in.read(part)));
  }

  private static void converse(Invocation call, Fid file) throws IOException {
    for (boolean written = true; ; ) {
      try {
        if (written) {
          call.out().write(file.read(0, file.iounit()));
          call.out().line("");
        }
      } catch (NinepException e) {
        call.fail("read: " + e.getMessage());
      }
      String line = InputLimits.readLine(call.console().in());
      if (line == null) {
        file.clunk();
        return;
      }
      try {
        file.write(0, line.getBytes(UTF_8));
        written = true;
      } catch (NinepException e) {
        call.fail("write: " + e.getMessage());
        written = false;
      }
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    if (!(line.expected() instanceof Operand) || line.partial().has(ADDRESS)) {
      return line.verbs();
    }
    String directory = start.substring(0, start.lastIndexOf('/') + 1);
    List<String> paths = new ArrayList<>();
    if (directory.startsWith("/")) {
      call.mounts().entries().stream()
          .filter(entry -> entry.path().length() > directory.length())
          .forEach(entry -> paths.add(entry.path() + "/"));
      if (!call.locate(directory).exists()) {
        return paths;
      }
    }
    String aname = line.partial().value(ANAME, "");
    String listed = directory.isEmpty() ? "ninep" : directory;
    for (Stat file : local(call, new HashMap<>(), aname, listed).list()) {
      paths.add(directory + file.name() + (file.isDirectory() ? "/" : ""));
    }
    return paths;
  }
}
