/** Ports, and the queues of their readers. The budget's monitor guards them all. */
@NullMarked
package org.ninep.plumber.internal.ports;

import org.jspecify.annotations.NullMarked;
