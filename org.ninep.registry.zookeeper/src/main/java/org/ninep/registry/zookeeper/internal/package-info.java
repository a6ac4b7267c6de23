/** The registry's store on a ZooKeeper ensemble. */
@NullMarked
package org.ninep.registry.zookeeper.internal;

import org.jspecify.annotations.NullMarked;
