package org.ninep.plumber;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/**
 * Names {@link PlumbRules} in errors, explanations and the status: the property {@code
 * ninep.rules.name}.
 */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface RulesName {
  /** What Declarative Services puts before the property's name. */
  String PREFIX_ = "ninep.";

  /** Returns what stands for the file in {@code file:line}. */
  String value();
}
