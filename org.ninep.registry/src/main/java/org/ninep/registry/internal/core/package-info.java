/** The rules of registry(4) in plain Java, which knows neither fids nor OSGi. */
@NullMarked
package org.ninep.registry.internal.core;

import org.jspecify.annotations.NullMarked;
