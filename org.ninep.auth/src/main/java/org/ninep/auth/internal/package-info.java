/** The components that offer 9front's and Inferno's logins. */
@NullMarked
package org.ninep.auth.internal;

import org.jspecify.annotations.NullMarked;
