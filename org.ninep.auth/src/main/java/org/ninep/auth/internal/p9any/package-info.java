/** The server's side of 9front's p9any and dp9ik, as authsrv(6) describes them. */
@NullMarked
package org.ninep.auth.internal.p9any;

import org.jspecify.annotations.NullMarked;
