package org.ninep.plumber;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Rules that apply, after the user's own, while this is registered as a service. Of several, the
 * one with the highest service ranking is tried first. {@link RulesName} gives them a name.
 *
 * <p>They have variables of their own, and are no part of what {@code plumb/rules} reads. If they
 * have an error, it is logged and none of them applies.
 */
@ConsumerType
public interface PlumbRules {
  /**
   * Returns the rules, in the form of plumb(7). It is called when the service is registered, and
   * again when its properties change.
   */
  String rules();
}
