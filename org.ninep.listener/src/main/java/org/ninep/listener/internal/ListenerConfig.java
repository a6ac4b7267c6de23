package org.ninep.listener.internal;

import org.ninep.listener.internal.socket.Policy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The configuration {@code org.ninep.listener}. */
@ObjectClassDefinition(
    pid = ListenerConfig.PID,
    name = "ninep listener",
    description = "Where the name space is served, and to whom")
public @interface ListenerConfig {
  String PID = "org.ninep.listener";

  @AttributeDefinition(
      required = false,
      description = "The folder of posted sockets; empty for plan9port's")
  String namespace() default "";

  @AttributeDefinition(description = "Whether to post the sockets ninep, plumb, registry and net")
  boolean post() default true;

  @AttributeDefinition(
      required = false,
      description =
          "More addresses: tcp!host!port, tls!host!port, unix!path, p9any!host!port or inferno!host!port")
  String[] listen() default {};

  @AttributeDefinition(
      required = false,
      description = "A tree to serve on standard input and output, whose end stops the framework")
  String stdio() default "";

  @AttributeDefinition(
      description = "Whether clients on other hosts may attach as none, with no proof")
  boolean anonymous() default false;

  @AttributeDefinition(description = "Whether plain TCP clients are whoever they claim to be")
  boolean trust_names() default false;

  @AttributeDefinition(
      required = false,
      description = "The file of users who may log in with a password")
  String users() default "";

  @AttributeDefinition(
      required = false,
      description = "The PEM file of the server's certificate chain")
  String tls_cert() default "";

  @AttributeDefinition(required = false, description = "The PEM file of the server's private key")
  String tls_key() default "";

  @AttributeDefinition(
      required = false,
      description = "The PEM file of the authorities for client certificates")
  String tls_ca() default "";

  @AttributeDefinition(
      min = "1",
      description = "Seconds of silence before a TCP peer is probed; as many again end it")
  int keepalive_seconds() default Policy.KEEP_ALIVE_SECONDS;

  @AttributeDefinition(
      min = "0",
      description = "I/O threads, from the next start; 0 for one to every two cores")
  int threads() default 0;

  @AttributeDefinition(
      min = "0",
      description =
          "Microseconds that a busy I/O thread polls before it sleeps, from the next start")
  int linger_micros() default ListenerSettings.LINGER_MICROS;

  @AttributeDefinition(min = "256", description = "The largest 9P message, in bytes")
  int max_msize() default 1 << 20;

  @AttributeDefinition(
      min = "1",
      description = "Connections; the owner's local ones are counted apart")
  int max_connections() default Policy.MAX_CONNECTIONS;

  @AttributeDefinition(
      min = "1",
      description = "How many of those may be TLS, which costs more memory")
  int max_tls_connections() default Policy.MAX_TLS_CONNECTIONS;

  @AttributeDefinition(min = "1", description = "Seconds that a new connection has to attach")
  int max_attach_seconds() default Policy.ATTACH_SECONDS;

  @AttributeDefinition(min = "1", description = "Fids on one connection")
  int max_fids() default 65_536;

  @AttributeDefinition(
      min = "256",
      description = "Bytes of replies that a client has not taken before its requests wait")
  long max_backlog() default 4 << 20;

  @AttributeDefinition(
      min = "0",
      description = "Bytes held for all connections; 0 for an eighth of the heap")
  long max_memory() default 0;

  @AttributeDefinition(min = "1", description = "Bytes in the file of users, and in each PEM file")
  int max_file() default ListenerSettings.MAX_FILE;
}
