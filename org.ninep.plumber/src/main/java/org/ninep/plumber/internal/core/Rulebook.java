package org.ninep.plumber.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.parser.Library;
import org.ninep.plumber.internal.parser.RulesParser;
import org.ninep.plumber.internal.ports.PortTable;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.FileWatch.Stamp;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rules in force: the user's, from a file or as last written, and then those of other bundles.
 *
 * <p>Routing reads them without a lock. Changes are guarded by {@code this}, which is never held
 * while a file is read.
 */
public final class Rulebook implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Rulebook.class);

  /**
   * Enough for the expressions of tens of thousands of rules, should every message try them all.
   */
  private static final long MACHINE_BYTES =
      Math.max(16 << 20, Runtime.getRuntime().maxMemory() / 10);

  private static final String WRITTEN = "written to rules";

  private final Library library;
  private final PortTable ports;
  private final MachineCache machines = new MachineCache(MACHINE_BYTES);
  private final FileWatch watch = new FileWatch("plumbing", this::reloadSoon);
  private final Executor workers;

  private volatile PlumberSettings settings;

  /** The user's rules, then the contributed ones. */
  private volatile List<Rules> active;

  private boolean written;
  private @Nullable FutureTask<?> reloading;

  /** Rises with each change and each new reading, so that a slow one cannot undo a later one. */
  private int attempts;

  private volatile int version;

  Rulebook(PlumberSettings settings, Library library, PortTable ports, Executor workers)
      throws NinepException {
    this.workers = workers;
    this.settings = settings;
    this.library = library;
    this.ports = ports;
    this.active = List.of(library.noRules(""));
    Map<Path, Stamp> files = new HashMap<>();
    install(load(settings, files), files, settings);
  }

  /** Returns the user's rules and the contributed ones, in the order that they are tried. */
  public List<Rules> active() {
    return active;
  }

  /** Returns the user's rules. */
  public Rules own() {
    return active.get(0);
  }

  public Library library() {
    return library;
  }

  /** Returns a number that changes when the user's rules do. */
  public int version() {
    return version;
  }

  /** Starts a change to the user's rules, which {@link #commit} ends. */
  public RulesParser edit(boolean truncate) {
    return parser("rules", truncate ? library.noRules(WRITTEN) : own(), settings);
  }

  /** Makes an edit the user's rules. From then on the rules file is left alone. */
  public void commit(RulesParser edit) throws NinepException {
    Rules rules = finish(edit, WRITTEN);
    synchronized (this) {
      install(rules, Map.of(), settings);
      written = true;
    }
  }

  /** Reads rules that stand on their own, and makes their ports. */
  public Rules compile(String name, String text) throws NinepException {
    RulesParser parser = parser(name, library.noRules(name), settings);
    parser.write(text.getBytes(UTF_8));
    Rules rules = finish(parser, name);
    ports.declare(rules.ports(), settings.limits().ports());
    return rules;
  }

  /** Sets the rules that are tried after the user's. */
  public synchronized void contribute(List<Rules> contributed) {
    active = Stream.concat(Stream.of(own()), contributed.stream()).toList();
  }

  @Override
  public void close() {
    watch.close();
  }

  /** Reads the rules file if another is named. If that fails, nothing changes. */
  void configure(PlumberSettings next) throws NinepException {
    if (!next.plumbing().equals(settings.plumbing())) {
      Map<Path, Stamp> files = new HashMap<>();
      Rules rules = load(next, files);
      synchronized (this) {
        install(rules, files, next);
        written = false;
        settings = next;
      }
    }
    settings = next;
  }

  /** A reading that still waits, perhaps for a pipe that is no longer included, is given up. */
  private synchronized void reloadSoon() {
    if (reloading != null) {
      reloading.cancel(true);
    }
    attempts++;
    reloading = new FutureTask<>(this::reload, null);
    workers.execute(reloading);
  }

  /** Reads the rules file again, unless {@code rules} has been written since it was read. */
  void reload() {
    int before;
    PlumberSettings current;
    synchronized (this) {
      if (written) {
        return;
      }
      before = attempts;
      current = settings;
    }
    Map<Path, Stamp> files = new HashMap<>();
    try {
      Rules rules = load(current, files);
      synchronized (this) {
        if (attempts == before) {
          install(rules, files, current);
        }
      }
    } catch (NinepException | RuntimeException e) {
      synchronized (this) {
        if (attempts == before) {
          LOG.warn("{}; the old rules stay", Printable.escape(NinepException.from(e).getMessage()));
          watch.watch(files);
        }
      }
    }
  }

  /** Reads the rules that some settings name, and notes the files that decide what they are. */
  private Rules load(PlumberSettings from, Map<Path, Stamp> files) throws NinepException {
    Path file = from.plumbing().isEmpty() ? firstDefault(files) : library.resolve(from.plumbing());
    String name = file == null ? Library.DEFAULT_NAME : file.toString();
    RulesParser parser = parser(name, library.noRules(name), from);
    try {
      if (file == null) {
        parser.readBuiltIn();
      } else {
        parser.read(file);
      }
      return finish(parser, name);
    } finally {
      files.putAll(parser.files());
    }
  }

  private @Nullable Path firstDefault(Map<Path, Stamp> files) {
    for (Path file : library.defaultFiles()) {
      files.put(file, Stamp.of(file));
      if (Files.exists(file)) {
        return file;
      }
    }
    return null;
  }

  private RulesParser parser(String name, Rules base, PlumberSettings with) {
    return new RulesParser(name, base, with.limits(), library, machines);
  }

  private static Rules finish(RulesParser parser, String source) throws NinepException {
    Rules rules = parser.finish(source);
    parser.warnings().forEach(warning -> LOG.warn("{}", warning));
    return rules;
  }

  private synchronized void install(Rules rules, Map<Path, Stamp> files, PlumberSettings with)
      throws NinepException {
    ports.declare(rules.ports(), with.limits().ports());
    active = Stream.concat(Stream.of(rules), active.stream().skip(1)).toList();
    version++;
    attempts++;
    watch.watch(files);
  }
}
