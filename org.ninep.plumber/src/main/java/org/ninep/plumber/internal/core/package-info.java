/** The plumber itself, which knows neither fids nor OSGi: its rules, its ports and their use. */
@NullMarked
package org.ninep.plumber.internal.core;

import org.jspecify.annotations.NullMarked;
