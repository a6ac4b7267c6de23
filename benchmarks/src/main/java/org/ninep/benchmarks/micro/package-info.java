/** JMH benchmarks of the parts that each request goes through. */
@NullMarked
package org.ninep.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
