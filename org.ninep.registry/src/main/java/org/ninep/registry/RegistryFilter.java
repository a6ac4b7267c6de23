package org.ninep.registry;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Chooses what a {@link RegistryListener} hears: the property {@code ninep.registry.filter}. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface RegistryFilter {
  /** What Declarative Services puts before the property's name. */
  String PREFIX_ = "ninep.";

  /** Returns the {@code attr=value} pairs that a service must all have; {@code *} is any value. */
  String[] value();
}
