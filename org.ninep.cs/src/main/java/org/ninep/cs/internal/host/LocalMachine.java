package org.ninep.cs.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.internal.ndb.Ip;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.text.SavedText;

/** The host that this process runs on. The copy of its services file is guarded by {@code this}. */
public final class LocalMachine implements Machine {
  private final Path servicesFile;
  private FileWatch.@Nullable Stamp stamp;
  private Map<String, Integer> ports = Map.of();

  /** Makes one that reads a file in the format of services(5) when it is first needed. */
  public LocalMachine(Path servicesFile) {
    this.servicesFile = servicesFile;
  }

  /** Avoids {@link InetAddress#getLocalHost}, which looks the name up and can take seconds. */
  @Override
  public String name() {
    try {
      Path linux = Path.of("/proc/sys/kernel/hostname");
      if (Files.isReadable(linux)) {
        return Files.readString(linux).strip();
      }
      Process hostname =
          new ProcessBuilder("hostname").redirectError(ProcessBuilder.Redirect.DISCARD).start();
      try (InputStream out = hostname.getInputStream()) {
        return new String(out.readAllBytes(), UTF_8).strip();
      }
    } catch (IOException e) {
      return "";
    }
  }

  @Override
  public List<String> addresses(String host) {
    try {
      return Arrays.stream(InetAddress.getAllByName(host)).map(a -> Ip.of(a).toString()).toList();
    } catch (UnknownHostException | IllegalArgumentException e) {
      return List.of();
    }
  }

  @Override
  public synchronized OptionalInt port(String protocol, String service) {
    FileWatch.Stamp now = FileWatch.Stamp.of(servicesFile);
    if (!now.equals(stamp)) {
      stamp = now;
      try {
        ports = parseServices(SavedText.read(servicesFile, badLine -> {}));
      } catch (NinepException e) {
        // Small containers have no such file, and then the host knows no services.
        ports = Map.of();
      }
    }
    Integer port = ports.get(service + "/" + protocol);
    return port == null ? OptionalInt.empty() : OptionalInt.of(port);
  }

  /** Maps {@code name/protocol} to a port, from lines of {@code name port/protocol alias...}. */
  public static Map<String, Integer> parseServices(List<String> lines) {
    Pattern line = Pattern.compile("\\s*+([^\\s#]++)\\s++([0-9]{1,5})(/\\w++)([^#]*+)");
    Map<String, Integer> ports = new HashMap<>();
    for (String text : lines) {
      Matcher parts = line.matcher(text);
      if (parts.lookingAt() && Integer.parseInt(parts.group(2)) <= 0xffff) {
        StringTokenizer names = new StringTokenizer(parts.group(1) + " " + parts.group(4));
        while (names.hasMoreTokens()) {
          ports.putIfAbsent(names.nextToken() + parts.group(3), Integer.valueOf(parts.group(2)));
        }
      }
    }
    return ports;
  }
}
