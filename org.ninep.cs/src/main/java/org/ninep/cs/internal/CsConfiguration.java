package org.ninep.cs.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of the PID {@code org.ninep.cs}. */
@ObjectClassDefinition(
    pid = "org.ninep.cs",
    name = "ninep cs",
    description = "The connection server, /net/cs")
@interface CsConfiguration {
  @AttributeDefinition(
      required = false,
      description = "The first file of the network database. If empty, a built-in table of ports.")
  String ndb() default "";

  @AttributeDefinition(required = false, description = "The prefix of the clone files in answers.")
  String net() default "/net";

  @AttributeDefinition(
      required = false,
      description = "This host's sys= name in the database. If empty, the host's own name.")
  String sysname() default "";

  @AttributeDefinition(
      required = false,
      description = "Whether to ask the host's resolver about names that nothing else knows.")
  boolean dns() default true;

  @AttributeDefinition(required = false, description = "Whether to log each query and its answers.")
  boolean verbose() default false;

  @AttributeDefinition(required = false, min = "1", description = "The bytes in one query.")
  int max_query_bytes() default 4096;

  @AttributeDefinition(
      required = false,
      min = "1",
      max = "256",
      description = "The lookups under way at the host's resolver.")
  int max_lookups() default 64;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "The time for an address that the database does not settle, in milliseconds.")
  int max_lookup_millis() default 10_000;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "The time for one address source to answer, in milliseconds.")
  int max_source_millis() default 1_000;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "The queries that wait for a lookup, a long search or a refresh.")
  int max_waiting() default 2048;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "The translations of one address.")
  int max_addresses() default 1024;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "The memory for all answers that have not been read, in bytes.")
  long max_unread_bytes() default 32 << 20;

  @AttributeDefinition(
      required = false,
      min = "0",
      description = "The memory for the database, in bytes. If 0, a sixth of the heap.")
  long max_database_bytes() default 0;
}
