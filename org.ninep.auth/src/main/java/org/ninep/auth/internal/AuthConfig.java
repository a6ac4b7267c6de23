package org.ninep.auth.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The logins' configuration. */
@ObjectClassDefinition(
    pid = AuthConfig.PID,
    name = "ninep logins",
    description = "9front's and Inferno's logins, for p9any! and inferno! addresses")
@interface AuthConfig {
  /** The PID that files in {@code etc} set. */
  String PID = "org.ninep.auth";

  /** The PID that the launcher's flags set, and which wins. */
  String FLAGS = PID + ".flags";

  @AttributeDefinition(
      required = false,
      description = "The file of dp9ik users; by default dp9ik-keys in the state folder")
  String p9any_keys() default "";

  @AttributeDefinition(min = "1", description = "The most bytes in the file of dp9ik users")
  int max_keys() default 1 << 20;

  @AttributeDefinition(description = "The authentication domain, by which a client picks its key")
  String p9any_domain() default "ninep";

  @AttributeDefinition(
      required = false,
      description = "A file from getauthinfo; by default inferno-certificate in the state folder")
  String inferno_certificate() default "";

  @AttributeDefinition(description = "Whether it is an error to start with no such file")
  boolean inferno_required() default false;
}
