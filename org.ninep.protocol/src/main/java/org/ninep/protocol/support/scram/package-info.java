/** What the client and the listener share of SCRAM. Like its parent, it is copied, not exported. */
@NullMarked
package org.ninep.protocol.support.scram;

import org.jspecify.annotations.NullMarked;
