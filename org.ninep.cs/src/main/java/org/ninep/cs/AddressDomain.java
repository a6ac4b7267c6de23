package org.ninep.cs;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/**
 * Limits an {@link AddressSource} to some domains: the property {@code ninep.address.domain}. A
 * source without it is asked about every name.
 */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface AddressDomain {
  /** What Declarative Services puts before the property's name. */
  String PREFIX_ = "ninep.";

  /**
   * Returns the domains. {@code lab} stands for {@code lab} and every name that ends {@code .lab}.
   */
  String[] value();
}
