package org.ninep.protocol.auth;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Names the {@link Authenticator} that a component provides. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Mechanism {
  /** What Declarative Services puts before the property's name. */
  String PREFIX_ = "ninep.";

  /** Returns the name by which clients choose the mechanism. */
  String value();
}
