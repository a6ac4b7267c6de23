package org.ninep.launch;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Threads;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;

/**
 * Has File Install follow deploy/, and any bundles in etc/. That runs other people's code, so it
 * has a thread of its own, and the start waits for it only so long. The main thread calls every
 * method.
 */
final class Deployment {
  private static final long PATIENCE_MILLIS = 10_000;

  private final Path folder;
  private final Bundles bundles;
  private final BooleanSupplier stopping;
  private @Nullable Thread thread;

  Deployment(Path folder, Bundles bundles, BooleanSupplier stopping) {
    this.folder = folder;
    this.bundles = bundles;
    this.stopping = stopping;
  }

  /** Returns File Install's framework properties. */
  static Map<String, String> properties(State state) {
    // It splits a folder's name at commas, but does so before it puts in the values of variables.
    return Map.of(
        "ninep.state.escaped", state.folder().toString().replaceAll("[\\\\{}]", "\\\\$0"),
        "felix.fileinstall.dir", "${ninep.state.escaped}/deploy,${ninep.state.escaped}/etc",
        "felix.fileinstall.tmpdir", "${ninep.state.escaped}/cache/fileinstall",
        "felix.fileinstall.filter", "(?!" + SettingsFolders.NAMES + "$).*",
        // Otherwise it writes each changed configuration back over the user's file.
        "felix.fileinstall.enableConfigSave", "false",
        "felix.fileinstall.noInitialDelay", "true",
        "felix.fileinstall.configEncoding", "UTF-8",
        "felix.fileinstall.poll", "1000",
        "felix.fileinstall.log.level", "2");
  }

  boolean isEmpty() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.findAny().isEmpty();
    }
  }

  /** Begins, unless it has begun. */
  void start() {
    if (thread == null) {
      thread = Threads.start("deploy", this::deploy);
    }
  }

  /** Waits until the bundles that are in the folder now have started or failed. */
  void await() throws InterruptedException {
    if (thread != null) {
      thread.join(PATIENCE_MILLIS);
      if (thread.isAlive()) {
        Log.warn(folder + ": a bundle is slow to start; going on without it");
      }
    }
  }

  /** File Install makes its first scan before its own start returns. */
  private void deploy() {
    try (DirectoryStream<Path> jars = Files.newDirectoryStream(folder, "*.jar")) {
      for (Path jar : jars) {
        if (Files.isRegularFile(jar) && !isBundle(jar)) {
          Log.warn(jar + ": ignored, since it is not a jar with a Bundle-SymbolicName");
        }
      }
      Bundles.start(bundles.install(Bundles.DEPLOYMENT));
    } catch (IOException | BundleException | RuntimeException e) {
      if (!stopping.getAsBoolean()) {
        Log.error(folder + " is not followed: " + Log.describe(e));
      }
    }
  }

  private static boolean isBundle(Path file) {
    try (JarFile jar = new JarFile(file.toFile())) {
      Manifest manifest = jar.getManifest();
      return manifest != null
          && manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME) != null;
    } catch (IOException e) {
      return false;
    }
  }
}
