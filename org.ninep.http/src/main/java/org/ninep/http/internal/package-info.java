/** A page, metrics and health over HTTP. */
@NullMarked
package org.ninep.http.internal;

import org.jspecify.annotations.NullMarked;
