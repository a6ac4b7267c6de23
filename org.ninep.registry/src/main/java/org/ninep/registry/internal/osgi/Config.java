package org.ninep.registry.internal.osgi;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The registry's configuration. */
@ObjectClassDefinition(
    pid = Config.PID,
    name = "ninep registry",
    description = "Inferno's registry(4)")
@interface Config {
  /** The PID that files in {@code etc} set. */
  String PID = "org.ninep.registry";

  /** The PID that the launcher's flags set, and which wins. */
  String FLAGS = PID + ".flags";

  @AttributeDefinition(required = false, description = "An attrdb(6) file of static services")
  String db() default "";

  @AttributeDefinition(
      required = false,
      description = "The embedded store's folder; by default in the bundle's data area")
  String state() default "";

  @AttributeDefinition(description = "Where services are kept: embedded or zookeeper")
  String store() default "embedded";

  @AttributeDefinition(min = "0", description = "The most services")
  int max_services() default 1_000_000;

  @AttributeDefinition(min = "0", description = "The most services of the user none")
  int max_none_services() default 10_000;

  @AttributeDefinition(min = "1", description = "The most bytes in a service's name")
  int max_name() default 255;

  @AttributeDefinition(min = "1", description = "The most bytes in a description or a query")
  int max_description() default 64 << 10;

  @AttributeDefinition(
      min = "0",
      description = "The most bytes of heap for all services; 0 is a quarter of the heap")
  long max_memory() default 0;

  @AttributeDefinition(min = "0", description = "The most bytes of heap for the services of none")
  long max_none_memory() default 16 << 20;

  @AttributeDefinition(
      min = "1048576",
      description = "The most bytes of heap that open snapshots keep alive")
  long max_snapshots() default 32 << 20;

  @AttributeDefinition(
      min = "0",
      description = "The most bytes of heap for the changes that .changes and listeners follow")
  long max_history() default 16 << 20;

  @AttributeDefinition(
      min = "0",
      description = "The most bytes of heap for the services in db; 0 is a sixth of the heap")
  long max_database_bytes() default 0;

  @AttributeDefinition(
      required = false,
      description = "Which entries to register as OSGi services, such as (attr.kind=printer)")
  String import_filter() default "";

  @AttributeDefinition(min = "0", description = "The most entries to register as OSGi services")
  int max_imports() default 10_000;
}
