/**
 * A load driver for any 9P server. It speaks in pipelined frames, so that it is not the bottleneck.
 */
@NullMarked
package org.ninep.benchmarks;

import org.jspecify.annotations.NullMarked;
