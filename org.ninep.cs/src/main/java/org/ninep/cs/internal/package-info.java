/** Translation, and its adapters to 9P and to Declarative Services. */
@NullMarked
package org.ninep.cs.internal;

import org.jspecify.annotations.NullMarked;
