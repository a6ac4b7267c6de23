package org.ninep.registry.zookeeper.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The configuration. A key that starts with a dot is not shown among service properties. */
@ObjectClassDefinition(
    pid = ZooKeeperConfig.PID,
    name = "ninep registry on ZooKeeper",
    description = "Used while the registry's store is zookeeper")
@interface ZooKeeperConfig {
  /** The PID that files in {@code etc} set. */
  String PID = "org.ninep.registry.zookeeper";

  @AttributeDefinition(description = "HOST:PORT[,...][/path]; the default path is /ninep")
  String connect() default "";

  @AttributeDefinition(
      min = "1",
      description = "Milliseconds of silence after which a server counts as dead")
  int session_timeout() default 10_000;

  @AttributeDefinition(min = "1", description = "Milliseconds to wait for the ensemble at start")
  int connect_timeout() default 15_000;

  @AttributeDefinition(
      min = "1024",
      description = "The most bytes in a request: the ensemble's jute.maxbuffer")
  int max_request() default 0xfffff;

  @AttributeDefinition(required = false, description = "The user, for digest authentication")
  String user() default "";

  @AttributeDefinition(
      required = false,
      type = AttributeType.PASSWORD,
      description = "That user's password")
  String _password() default "";

  @AttributeDefinition(
      required = false,
      description =
          "Who may use the nodes, as quoted words scheme:id:crwda; by default the user, or anyone")
  String acl() default "";

  @AttributeDefinition(description = "Whether to connect with TLS")
  boolean tls() default false;

  @AttributeDefinition(
      required = false,
      description = "A .pem, .p12 or .jks file with this server's key and certificate")
  String tls_keystore() default "";

  @AttributeDefinition(
      required = false,
      type = AttributeType.PASSWORD,
      description = "The key store's password")
  String _tls_keystore_password() default "";

  @AttributeDefinition(
      required = false,
      description = "A .pem, .p12 or .jks file of trusted certificates; by default the JVM's")
  String tls_truststore() default "";

  @AttributeDefinition(
      required = false,
      type = AttributeType.PASSWORD,
      description = "The trust store's password")
  String _tls_truststore_password() default "";
}
