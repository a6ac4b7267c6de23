package org.ninep.auth.internal;

import static java.nio.file.attribute.PosixFilePermission.GROUP_READ;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_READ;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Collections;
import java.util.Set;
import org.ninep.auth.internal.inferno.InfernoLogin;
import org.ninep.auth.internal.p9any.P9anyLogin;
import org.ninep.auth.internal.p9any.UserKey;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.text.FileLimit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Both logins, as they are configured now. Any thread may use it. */
public final class Logins implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Logins.class);

  private volatile Both current;

  /** The values of {@link AuthConfig}, with the defaults filled in. */
  record Settings(
      Path keys, FileLimit limit, String domain, Path certificate, boolean certificateRequired) {}

  private record Both(P9anyLogin p9any, InfernoLogin inferno) {}

  /** Checks the files, so that a mistake shows now and not at the first login. */
  Logins(Settings settings) throws IOException {
    current = open(settings);
  }

  void configure(Settings settings) throws IOException {
    current = open(settings);
  }

  P9anyLogin p9any() {
    return current.p9any;
  }

  InfernoLogin inferno() {
    return current.inferno;
  }

  @Override
  public void close() {}

  private static Both open(Settings settings) throws IOException {
    SecureRandom random = new SecureRandom();
    SecretsFile<UserKey> keys = new SecretsFile<>(settings.keys, settings.limit, UserKey::parse);
    var unused = keys.read();
    InfernoLogin inferno = new InfernoLogin(settings.certificate, InstantSource.system(), random);
    if (settings.certificateRequired) {
      inferno.check();
    }
    warnUnlessPrivate(settings.keys);
    warnUnlessPrivate(settings.certificate);
    return new Both(new P9anyLogin(keys, settings.domain, random), inferno);
  }

  private static void warnUnlessPrivate(Path file) throws IOException {
    if (Files.exists(file)
        && file.getFileSystem().supportedFileAttributeViews().contains("posix")
        && !Collections.disjoint(
            Files.getPosixFilePermissions(file), Set.of(GROUP_READ, OTHERS_READ))) {
      LOG.warn("{} holds secret keys, and other users may read it: run chmod 600 on it", file);
    }
  }
}
