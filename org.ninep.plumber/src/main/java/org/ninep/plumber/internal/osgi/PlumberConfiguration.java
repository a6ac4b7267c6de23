package org.ninep.plumber.internal.osgi;

import org.ninep.plumber.internal.limits.PlumberLimits;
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
  int max_message() default PlumberLimits.MESSAGE;

  @AttributeDefinition(required = false, min = "1", description = "Bytes in a message's header.")
  int max_header() default PlumberLimits.HEADER;

  @AttributeDefinition(required = false, min = "1", description = "Bytes that wait for one reader.")
  long max_backlog() default PlumberLimits.BACKLOG;

  @AttributeDefinition(required = false, min = "1", description = "Held messages of one port.")
  int max_held() default PlumberLimits.HELD;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "Bytes of all messages that are half-written, being routed, queued or held.")
  long max_queued() default PlumberLimits.QUEUED;

  @AttributeDefinition(required = false, min = "1", description = "Bytes of rules and includes.")
  int max_rules() default PlumberLimits.RULES;

  @AttributeDefinition(required = false, min = "1", description = "Depth of includes.")
  int max_includes() default PlumberLimits.INCLUDE_DEPTH;

  @AttributeDefinition(
      required = false,
      min = "1",
      description = "Depth of an expression's groups.")
  int max_nesting() default PlumberLimits.NESTING;

  @AttributeDefinition(required = false, min = "1", description = "Bytes in an expression.")
  int max_expression() default PlumberLimits.EXPRESSION;

  @AttributeDefinition(required = false, min = "1", description = "Commands that run at once.")
  int max_commands() default PlumberLimits.COMMANDS;

  @AttributeDefinition(required = false, min = "1", description = "Ports.")
  int max_ports() default PlumberLimits.PORTS;
}
