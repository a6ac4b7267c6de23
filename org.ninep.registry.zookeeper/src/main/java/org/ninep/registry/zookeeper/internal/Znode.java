package org.ninep.registry.zookeeper.internal;

import org.ninep.registry.store.Stored;

/**
 * A service as the ensemble has it.
 *
 * @param service the service
 * @param holder the session of the server that answers for it; only a kept service outlives that
 * @param version the node's data version
 */
record Znode(Stored service, long holder, int version) {}
