package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.ninep.gogo.internal.io.Output;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.text.Words;

/** Directory entries as plan9port's {@code 9p ls} and {@code 9p stat} print them. */
final class Listing {
  private static final Duration RECENT = Duration.ofDays(180);

  private Listing() {}

  /** Prints a file or the files in it, given the letters of ls's options. */
  static void print(Output out, Place place, String flags) throws IOException {
    Stat self = place.stat();
    List<Stat> files =
        new ArrayList<>(self.isDirectory() && !flags.contains("d") ? place.list() : List.of(self));
    if (!flags.contains("n")) {
      files.sort(
          flags.contains("t")
              ? Comparator.comparing(Listing::modified)
              : Comparator.comparing(Stat::name));
    }
    List<String> lines =
        flags.contains("l")
            ? longLines(files, ZonedDateTime.now(ZoneId.systemDefault()))
            : files.stream().map(file -> Words.quote(file.name())).toList();
    for (String line : lines) {
      out.line(line);
    }
  }

  static List<String> longLines(List<Stat> files, ZonedDateTime now) {
    String format =
        String.format(
            Locale.ROOT,
            "%%s M 0 %%-%ds %%-%ds %%%ds %%s %%s",
            width(files, Stat::uid),
            width(files, Stat::gid),
            width(files, Listing::length));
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

  private static Instant modified(Stat file) {
    return Instant.ofEpochSecond(Integer.toUnsignedLong(file.mtime()));
  }
}
