package org.ninep.gogo.internal.command;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.text.Words;

/** Directory entries as plan9port's {@code 9p ls} and {@code 9p stat} print them. */
final class LsFormat {
  private static final Duration RECENT = Duration.ofDays(180);

  private LsFormat() {}

  static List<String> longLines(List<Stat> files, ZonedDateTime now) {
    String format =
        String.format(
            Locale.ROOT,
            "%%s M 0 %%-%ds %%-%ds %%%ds %%s %%s",
            width(files, Stat::uid),
            width(files, Stat::gid),
            width(files, LsFormat::length));
    DateTimeFormatter recent = DateTimeFormatter.ofPattern("MMM ppd HH:mm", Locale.US);
    DateTimeFormatter old = DateTimeFormatter.ofPattern("MMM ppd  uuuu", Locale.US);
    List<String> lines = new ArrayList<>();
    for (Stat file : files) {
      ZonedDateTime time = modified(file).atZone(now.getZone());
      lines.add(
          String.format(
              format,
              mode(file.mode()),
              file.uid(),
              file.gid(),
              length(file),
              time.format(time.isAfter(now.minus(RECENT)) ? recent : old),
              Words.quote(file.name())));
    }
    return lines;
  }

  /** Returns every field of an entry. */
  static String describe(Stat file) {
    int type = file.qid().type();
    return String.format(
        Locale.ROOT,
        "'%s' '%s' '%s' '%s' q (%016x %s %s) m %#o at %s mt %s l %s t 0 d 0",
        file.name(),
        file.uid(),
        file.gid(),
        file.muid(),
        file.qid().path(),
        Integer.toUnsignedString(file.qid().version()),
        (letter(type, Qid.QTDIR, "d")
                + letter(type, Qid.QTAPPEND, "a")
                + letter(type, Qid.QTEXCL, "l")
                + letter(type, Qid.QTAUTH, "A"))
            .replace("-", ""),
        file.mode(),
        Integer.toUnsignedString(file.atime()),
        Integer.toUnsignedString(file.mtime()),
        length(file));
  }

  /** Returns an entry for JSON. The time is in seconds since 1970. */
  static Map<String, Object> json(Stat file) {
    return JsonLine.object(
        "name", file.name(),
        "directory", file.isDirectory(),
        "mode", mode(file.mode()),
        "uid", file.uid(),
        "gid", file.gid(),
        "muid", file.muid(),
        "length", file.length(),
        "mtime", modified(file).getEpochSecond());
  }

  private static String mode(int mode) {
    StringBuilder text = new StringBuilder();
    text.append((mode & Stat.DMDIR) != 0 ? "d" : letter(mode, Stat.DMAPPEND, "a"));
    text.append(letter(mode, Stat.DMEXCL, "l"));
    for (int i = 0; i < 9; i++) {
      text.append(letter(mode, 0400 >> i, "rwx".substring(i % 3, i % 3 + 1)));
    }
    return text.toString();
  }

  private static String letter(int bits, int bit, String letter) {
    return (bits & bit) != 0 ? letter : "-";
  }

  private static int width(List<Stat> files, Function<Stat, String> field) {
    return Math.max(1, files.stream().map(field).mapToInt(String::length).max().orElse(0));
  }

  private static String length(Stat file) {
    return Long.toUnsignedString(file.length());
  }

  static Instant modified(Stat file) {
    return Instant.ofEpochSecond(Integer.toUnsignedLong(file.mtime()));
  }
}
