package org.ninep.registry;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/**
 * Puts a service of any type in the registry for as long as it is registered: the properties {@code
 * ninep.registry.name} and {@code ninep.registry.attributes}. When they change, so does the entry.
 *
 * <pre>
 * &#64;Component
 * &#64;RegistryEntry(name = "tcp!print!515", attributes = {"kind=printer", "floor=3"})
 * public class Spooler implements Printer { ... }
 * </pre>
 */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface RegistryEntry {
  /** What Declarative Services puts before each property's name. */
  String PREFIX_ = "ninep.registry.";

  /** Returns the entry's name. */
  String name();

  /** Returns its {@code attr=value} pairs. All that follows the first {@code =} is the value. */
  String[] attributes() default {};
}
