package org.ninep.plumber;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Names the port that a {@link PlumbPort} reads: the property {@code ninep.port.name}. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PortName {
  /** What Declarative Services puts before the property's name. */
  String PREFIX_ = "ninep.";

  /** Returns the port's file name. */
  String value();
}
