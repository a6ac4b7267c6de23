package org.ninep.cs.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.AddressSource;
import org.ninep.cs.ConnectionServer;
import org.ninep.cs.internal.host.LocalMachine;
import org.ninep.cs.internal.host.Source;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.text.DialString;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.TreeName;
import org.ninep.registry.Registry;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves cs as a tree and as a Java service. What is bound is guarded by {@code this}. */
@Component(
    service = {FileTree.class, ConnectionServer.class},
    immediate = true,
    configurationPid = {"org.ninep.cs", "org.ninep.cs.flags"})
@TreeName("net")
public final class CsComponent implements FileTree, ConnectionServer {
  private static final Logger LOG = LoggerFactory.getLogger(CsComponent.class);
  private static final Keys KEYS = new Keys("org.ninep.cs");

  private final Cs cs;
  private final Node root;
  private final Map<ServiceReference<AddressSource>, Source> sources = new HashMap<>();
  private final Workers callers = new Workers("cs-callers", 256);
  private @Nullable Object registry;

  /** Reads the database. */
  @Activate
  public CsComponent(CsConfiguration configuration) throws NinepException {
    cs =
        new Cs(
            settings(configuration),
            new LocalMachine(Path.of("/etc/services")),
            Threads.timer("cs-deadlines"));
    root = new NetTree(cs, Host.user());
  }

  @Modified
  void modified(CsConfiguration configuration) {
    try {
      cs.configure(settings(configuration));
    } catch (NinepException | InvalidPathException e) {
      LOG.error("{}; the old settings stay", e.getMessage());
    }
  }

  @Deactivate
  void deactivate() {
    cs.close();
    callers.close();
  }

  private static Settings settings(CsConfiguration from) throws NinepException {
    String ndb = from.ndb();
    String net = from.net();
    if (net.chars().anyMatch(c -> c <= ' ')) {
      throw new NinepException("org.ninep.cs: a space in net " + Printable.excerpt(net));
    }
    return new Settings(
        ndb.isEmpty() ? null : Path.of(ndb).toAbsolutePath().normalize(),
        net.replaceFirst("/+$", ""),
        from.sysname(),
        from.dns(),
        from.verbose(),
        new Settings.Limits(
            KEYS.count("max.query.bytes", from::max_query_bytes),
            (int) KEYS.number("max.lookups", from::max_lookups, 1, Background.THREADS / 2),
            Duration.ofMillis(KEYS.count("max.lookup.millis", from::max_lookup_millis)),
            Duration.ofMillis(KEYS.count("max.source.millis", from::max_source_millis)),
            KEYS.count("max.waiting", from::max_waiting),
            KEYS.count("max.addresses", from::max_addresses),
            KEYS.number("max.unread.bytes", from::max_unread_bytes, 1, Long.MAX_VALUE)));
  }

  /** The parameter is an Object so that this class can be examined when the registry is absent. */
  @Reference(
      service = Registry.class,
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  synchronized void setRegistry(Object service) {
    registry = service;
    cs.fallbacks().useRegistry(new RegisteredServers(service));
  }

  /** A replacement is set before the old one is unset. */
  synchronized void unsetRegistry(Object service) {
    if (service.equals(registry)) {
      registry = null;
      cs.fallbacks().useRegistry(null);
    }
  }

  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      updated = "addSource",
      unbind = "removeSource")
  synchronized void addSource(AddressSource source, ServiceReference<AddressSource> reference) {
    Object name = reference.getProperty("component.name");
    Source added =
        new Source(
            name == null ? source.getClass().getName() : name.toString(),
            source,
            strings(reference.getProperty("ninep.address.domain")));
    sourcesChanged(sources.put(reference, added));
  }

  synchronized void removeSource(ServiceReference<AddressSource> reference) {
    sourcesChanged(sources.remove(reference));
  }

  private void sourcesChanged(@Nullable Source gone) {
    cs.fallbacks()
        .useSources(
            sources.entrySet().stream()
                .sorted((one, other) -> other.getKey().compareTo(one.getKey()))
                .map(Map.Entry::getValue)
                .toList());
    if (gone != null) {
      gone.close();
    }
  }

  private static List<String> strings(@Nullable Object property) {
    if (property instanceof Object[] array) {
      return strings(Arrays.asList(array));
    } else if (property instanceof Collection<?> values) {
      return values.stream().map(String::valueOf).toList();
    }
    return property == null ? List.of() : List.of(property.toString());
  }

  @Override
  public Node root() {
    return root;
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  @Override
  public CompletionStage<List<DialString>> translate(String address) {
    return apart(cs.translate(address));
  }

  @Override
  public CompletionStage<List<String>> query(String query) {
    return apart(cs.query(query));
  }

  /** What a caller chains to a stage may block, so it must not run on the threads of cs. */
  private <T> CompletionStage<T> apart(CompletableFuture<T> result) {
    return result.isDone() ? result : result.whenCompleteAsync((answer, error) -> {}, callers);
  }
}
