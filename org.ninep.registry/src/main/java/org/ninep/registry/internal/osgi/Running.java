package org.ninep.registry.internal.osgi;

import org.ninep.registry.internal.core.Scheduler;
import org.ninep.registry.internal.core.Services;

/**
 * A registry that can serve: a service that only this bundle can see.
 *
 * @param services the registry
 * @param owner the user that the server runs as
 * @param scheduler runs short tasks later
 */
public record Running(Services services, String owner, Scheduler scheduler) {}
