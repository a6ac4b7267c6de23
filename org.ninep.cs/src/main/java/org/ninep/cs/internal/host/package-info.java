/** What cs asks when the database is silent: address sources, and the host that it runs on. */
@NullMarked
package org.ninep.cs.internal.host;

import org.jspecify.annotations.NullMarked;
