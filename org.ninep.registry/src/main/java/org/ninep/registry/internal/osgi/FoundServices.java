package org.ninep.registry.internal.osgi;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Predicate;
import org.ninep.registry.Service;
import org.ninep.registry.internal.catalog.CatalogEntry;

/**
 * The result of a search, which belongs to the caller and behaves as an {@link ArrayList} does. It
 * makes each service when that is first asked for, so that a part of a large result is cheap.
 */
final class FoundServices extends AbstractList<Service> implements RandomAccess {
  /** Each is a catalog's entry until it is read, and then a service. */
  private final List<Object> items = new ArrayList<>();

  void addEntry(CatalogEntry entry) {
    items.add(entry);
  }

  @Override
  public int size() {
    return items.size();
  }

  /** Several threads may read at once: at worst two of them make equal, immutable services. */
  @Override
  public Service get(int index) {
    Object item = items.get(index);
    Service service = service(item);
    if (item instanceof CatalogEntry) {
      items.set(index, service);
    }
    return service;
  }

  @Override
  public Service set(int index, Service service) {
    return service(items.set(index, service));
  }

  @Override
  public void add(int index, Service service) {
    items.add(index, service);
    modCount++;
  }

  @Override
  public Service remove(int index) {
    Object item = items.remove(index);
    modCount++;
    return service(item);
  }

  // The inherited forms of the rest would shift the list once for each service that leaves.

  @Override
  public boolean removeIf(Predicate<? super Service> unwanted) {
    items.replaceAll(FoundServices::service);
    boolean removed = items.removeIf(item -> unwanted.test(service(item)));
    modCount += removed ? 1 : 0;
    return removed;
  }

  @Override
  public boolean removeAll(Collection<?> unwanted) {
    return removeIf(unwanted::contains);
  }

  @Override
  public boolean retainAll(Collection<?> wanted) {
    return removeIf(service -> !wanted.contains(service));
  }

  @Override
  protected void removeRange(int from, int to) {
    items.subList(from, to).clear();
    modCount++;
  }

  private static Service service(Object item) {
    return item instanceof CatalogEntry entry ? entry.toService() : (Service) item;
  }
}
