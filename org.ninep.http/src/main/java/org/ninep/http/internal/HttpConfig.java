package org.ninep.http.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The configuration {@code org.ninep.http}. */
@ObjectClassDefinition(
    pid = HttpConfig.PID,
    name = "ninep HTTP",
    description = "Where the page, metrics and health are served")
public @interface HttpConfig {
  String PID = "org.ninep.http";

  @AttributeDefinition(required = false, description = "HOST:PORT to serve on; empty for nowhere")
  String address() default "";

  @AttributeDefinition(description = "Whether an address that other hosts can reach is allowed")
  boolean anonymous() default false;

  @AttributeDefinition(
      required = false,
      description = "More names by which clients know this server, with spaces between")
  String hosts() default "";

  @AttributeDefinition(
      required = false,
      description = "The trees that must serve for /health to succeed, with spaces between")
  String health_trees() default "registry net plumb";

  @AttributeDefinition(min = "1", description = "Connections")
  int max_connections() default 128;

  @AttributeDefinition(min = "1", description = "How many of those may follow changes")
  int max_followers() default 32;

  @AttributeDefinition(
      min = "1",
      description = "Seconds to send a request and take its answer, or to take one update")
  int max_request_seconds() default 30;

  @AttributeDefinition(min = "256", description = "Bytes in a request line, and in its headers")
  int max_request() default 16 << 10;
}
