package org.ninep.launch;

import java.util.List;

/**
 * The names of ninep's configurations. Each is also the symbolic name of the bundle that reads it.
 */
final class Pids {
  static final String LISTENER = "org.ninep.listener";
  static final String REGISTRY = "org.ninep.registry";
  static final String ZOOKEEPER = "org.ninep.registry.zookeeper";
  static final String CS = "org.ninep.cs";
  static final String PLUMBER = "org.ninep.plumber";
  static final String AUTH = "org.ninep.auth";
  static final String HTTP = "org.ninep.http";
  static final List<String> ALL = List.of(LISTENER, REGISTRY, ZOOKEEPER, CS, PLUMBER, AUTH, HTTP);

  private Pids() {}
}
