package org.ninep.protocol.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.text.SavedText;
import org.slf4j.LoggerFactory;

/**
 * The numbers that this host gives its users, for 9P2000.u and .L. Callers never wait for the file:
 * they get what was last read, and set off another reading if that is old. Any thread may use it.
 */
final class Accounts {
  private static final int NOBODY = 65_534;
  private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(10);

  private record Account(int uid, int gid) {}

  private final Path passwd;
  private final Executor reader = Threads.serial("accounts");
  private final AtomicLong readAt = new AtomicLong(System.nanoTime());
  private volatile Map<String, Account> byName;

  Accounts(Path passwd) {
    this.passwd = passwd;
    this.byName = read(passwd);
  }

  /** Returns a number's login name, or the number itself if it has none. */
  String name(int uid) {
    return current().entrySet().stream()
        .filter(account -> account.getValue().uid() == uid)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(Integer.toUnsignedString(uid));
  }

  /** Adds numbers to a stat. A group is numbered as the first group of the user of that name. */
  NumberedStat number(Stat stat) {
    return new NumberedStat(
        stat, account(stat.uid()).uid(), account(stat.gid()).gid(), account(stat.muid()).uid());
  }

  private Account account(String name) {
    Account known = current().get(name);
    if (known != null) {
      return known;
    }
    return new Account(isNumber(name) ? Integer.parseUnsignedInt(name) : NOBODY, NOBODY);
  }

  private Map<String, Account> current() {
    long then = readAt.get();
    long now = System.nanoTime();
    if (now - then > FRESH_NANOS && readAt.compareAndSet(then, now)) {
      reader.execute(() -> byName = read(passwd));
    }
    return byName;
  }

  private static Map<String, Account> read(Path passwd) {
    Map<String, Account> accounts = new LinkedHashMap<>();
    try {
      for (String line : SavedText.read(passwd, problem -> {})) {
        String[] fields = line.split(":", -1);
        if (fields.length > 3 && isNumber(fields[2]) && isNumber(fields[3])) {
          accounts.putIfAbsent(
              fields[0],
              new Account(
                  Integer.parseUnsignedInt(fields[2]), Integer.parseUnsignedInt(fields[3])));
        }
      }
      // macOS and LDAP keep people elsewhere, but one's own numbers are on one's home folder.
      Path home = Path.of(System.getProperty("user.home", "/"));
      if (!accounts.containsKey(Host.user())
          && Files.getOwner(home).getName().equals(Host.user())) {
        accounts.put(
            Host.user(),
            new Account(
                (Integer) Files.getAttribute(home, "unix:uid"),
                (Integer) Files.getAttribute(home, "unix:gid")));
      }
    } catch (IOException | UnsupportedOperationException e) {
      LoggerFactory.getLogger(Accounts.class).debug("some owners will show as nobody", e);
    }
    return accounts;
  }

  /** Directory services and containers give out numbers of ten digits. All ones means none. */
  private static boolean isNumber(String text) {
    return !text.isEmpty()
        && text.length() <= 10
        && text.chars().allMatch(c -> c >= '0' && c <= '9')
        && Long.parseLong(text) < Integer.toUnsignedLong(Fcall.NONE);
  }
}
