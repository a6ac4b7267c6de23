/** Logins by SCRAM-SHA-256, against a file of users that holds no passwords. */
@NullMarked
package org.ninep.listener.internal.password;

import org.jspecify.annotations.NullMarked;
