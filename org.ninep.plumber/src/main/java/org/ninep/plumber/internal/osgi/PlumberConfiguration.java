package org.ninep.plumber.internal.osgi;

import org.ninep.plumber.internal.limits.Limits;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of the plumber's configuration. */
@ObjectClassDefinition(
    pid = "org.ninep.plumber",
    name = "ninep plumber",
    description = "Plan 9's plumber, plumber(4)")
public @interface PlumberConfiguration {
  @AttributeDefinition(
      required = false,
      description =
          "The rules file. If empty: $HOME/lib/plumbing, else $PLAN9/plumb/initial.plumbing,"
              + " else the built-in rules.")
  String plumbing() default "";

  @AttributeDefinition(
      required = false,
      description = "The folder of posted sockets, which commands get as $NAMESPACE.")
  String namespace() default "";

  @AttributeDefinition(required = false, description = "Log each routing decision.")
  boolean verbose() default false;

  @AttributeDefinition(required = false, min = "1", description = "Bytes of data in a message.")
  int max_message() default Limits.MESSAGE;

  @AttributeDefinition(required = false, min = "1", description = "Bytes in a message's header.")
  int max_header() default Limits.HEADER;

  @AttributeDefinition(required = false, min = "1", description = "Bytes that wait for one reader.")
  long max_backlog() default Limits.BACKLOG;

  @AttributeDefinition(required = false, min = "1", description = "Held messages of one port.")
  int max_held() default Limits.HELD;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "Bytes of all messages that are half-written, being routed, queued or held.")
  long max_queued() default Limits.QUEUED;

  @AttributeDefinition(required = false, min = "1", description = "Bytes of rules and includes.")
  int max_rules() default Limits.RULES;

  @AttributeDefinition(required = false, min = "1", description = "Depth of includes.")
  int max_includes() default Limits.INCLUDE_DEPTH;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "Depth of an expression's groups.")
  int max_nesting() default Limits.NESTING;

  @AttributeDefinition(required = false, min = "1", description = "Bytes in an expression.")
  int max_expression() default Limits.EXPRESSION;

  @AttributeDefinition(required = false, min = "1", description = "Commands that run at once.")
  int max_commands() default Limits.COMMANDS;

  @AttributeDefinition(required = false, min = "1", description = "Ports.")
  int max_ports() default Limits.PORTS;
}
