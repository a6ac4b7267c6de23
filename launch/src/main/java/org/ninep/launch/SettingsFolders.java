package org.ninep.launch;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.ninep.gogo.internal.syntax.Spelling;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.FileWatch.Stamp;

/**
 * Follows the configuration files in some folders. Each file has a watch of its own, so that one
 * that is slow holds up no other. After {@link #start}, only the folders' watch calls {@link
 * #scan}.
 */
final class SettingsFolders implements AutoCloseable {
  /** The names of the files that are read here, and that File Install must leave alone. */
  static final String NAMES = ".*\\.(cfg|config)";

  private final List<Path> folders;
  private final Path bundles;
  private final Settings settings;
  private final Runnable changed;
  private final FileWatch listing = new FileWatch("etc", this::rescan);

  // Guarded by this.
  private final Map<Path, FileWatch> followed = new HashMap<>();
  private Set<Path> listed = Set.of();

  /** {@code changed} is called after each later change. */
  SettingsFolders(List<Path> folders, Path bundles, Settings settings, Runnable changed) {
    this.folders = folders;
    this.bundles = bundles;
    this.settings = settings;
    this.changed = changed;
  }

  /** Reads every file. A bad one ends the start, unless it is for somebody else's bundle. */
  void start() throws IOException {
    Map<Path, Stamp> stamps = new HashMap<>();
    for (Path file : scan(stamps)) {
      Stamp stamp = Stamp.of(file);
      try {
        apply(file);
      } catch (IOException e) {
        if (Pids.ALL.contains(name(file))) {
          throw e;
        }
        Log.error(e.getMessage() + "; the file is ignored");
      }
      follow(file, stamp);
    }
    listing.watch(stamps);
  }

  @Override
  public synchronized void close() {
    listing.close();
    followed.values().forEach(FileWatch::close);
  }

  private void rescan() {
    Map<Path, Stamp> stamps = new HashMap<>();
    try {
      // No file looks like this, so the new watch reads it, on its own thread, once it has settled.
      scan(stamps).forEach(file -> follow(file, new Stamp(null, null, -2, false)));
    } catch (IOException e) {
      Log.error(e.getMessage() + "; the old settings stay");
    }
    listing.watch(stamps);
  }

  /** Returns the configuration files that are not followed yet. */
  private List<Path> scan(Map<Path, Stamp> stamps) throws IOException {
    folders.forEach(folder -> stamps.put(folder, Stamp.of(folder)));
    Set<Path> files = new TreeSet<>();
    for (Path folder : folders) {
      if (Files.notExists(folder)) {
        continue;
      }
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
        entries.forEach(files::add);
      } catch (IOException e) {
        throw Failures.about(folder, e);
      }
    }
    List<Path> added = new ArrayList<>();
    synchronized (this) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        if (name.startsWith(".") || name.startsWith("#")) {
          continue;
        } else if (!listed.contains(file)) {
          warnIfMisnamed(file);
        }
        if (name.matches(NAMES) && !followed.containsKey(file)) {
          added.add(file);
        }
      }
      listed = files;
    }
    return added;
  }

  private synchronized void follow(Path file, Stamp stamp) {
    FileWatch watch = new FileWatch("cfg", () -> reread(file));
    followed.put(file, watch);
    watch.watch(Map.of(file, stamp));
  }

  private void reread(Path file) {
    try {
      if (Files.notExists(file)) {
        settings.remove(name(file), file);
        forgetUnlessBack(file);
      } else {
        apply(file);
      }
      changed.run();
    } catch (IOException e) {
      Log.error(e.getMessage() + "; the old settings stay");
    }
  }

  /** A link to a file that is missing stays in the folder, and so stays followed. */
  private synchronized void forgetUnlessBack(Path file) {
    if (Files.notExists(file, LinkOption.NOFOLLOW_LINKS)) {
      FileWatch watch = followed.remove(file);
      if (watch != null) {
        watch.close();
        // Closing interrupts the watch's thread, which is this one.
        Thread.interrupted();
      }
    }
  }

  private void apply(Path file) throws IOException {
    String name = name(file);
    SettingsFile read = SettingsFile.read(file, settings::variable);
    List<String> warnings = new ArrayList<>(read.warnings());
    if (Pids.ALL.contains(name)) {
      warnings.addAll(DeclaredKeys.of(bundles.resolve(name + ".jar")).check(read));
    }
    warnings.stream().limit(20).forEach(Log::warn);
    try {
      settings.put(name, file, read);
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new NinepException(file + ": " + e.getMessage());
    }
  }

  private static String name(Path file) {
    String name = file.getFileName().toString();
    return name.substring(0, name.lastIndexOf('.'));
  }

  private static void warnIfMisnamed(Path file) {
    String meant = meant(file.getFileName().toString());
    if (!meant.isEmpty()) {
      Log.warn(file + ": ninep takes no settings from a file of this name" + meant);
    }
  }

  /** Returns a hint if a file's name is near one of ours, without being it or a backup of it. */
  static String meant(String name) {
    String stem = name.toLowerCase(Locale.ROOT).strip();
    stem = stem.replaceFirst("(\\.(cfg|cgf|cnf|config|conf|properties|ini|txt))+$", "");
    for (String pid : Pids.ALL) {
      if (name.equals(pid + ".cfg") || name.equals(pid + ".config")) {
        return "";
      }
    }
    for (String pid : Pids.ALL) {
      if (("." + pid).endsWith("." + stem) || stem.equals(pid.replace("registry.", ""))) {
        return "; did you mean " + pid + ".cfg?";
      }
    }
    if (!name.matches(NAMES) || stem.endsWith(".flags")) {
      return "";
    }
    String hint = Spelling.hint(stem + ".cfg", Pids.ALL.stream().map(pid -> pid + ".cfg").toList());
    boolean ours = stem.equals("ninep") || (stem + ".").startsWith("org.ninep.");
    return hint.isEmpty() && ours ? "; it reads " + String.join(".cfg, ", Pids.ALL) + ".cfg" : hint;
  }
}
