package org.ninep.protocol.tree;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Names the {@link FileTree} that a component provides: the property {@code ninep.tree.name}. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface TreeName {
  /** What Declarative Services puts before the property's name. */
  String PREFIX_ = "ninep.";

  /** Returns the tree's name in the root directory. */
  String value();
}
