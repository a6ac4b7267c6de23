/** The server's side of Inferno's login, as auth(6) and keytext(6) describe it. */
@NullMarked
package org.ninep.auth.internal.inferno;

import org.jspecify.annotations.NullMarked;
