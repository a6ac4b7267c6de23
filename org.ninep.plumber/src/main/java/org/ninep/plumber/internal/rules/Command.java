package org.ninep.plumber.internal.rules;

import java.util.List;

/**
 * A {@code plumb start} or {@code plumb client} action.
 *
 * @param holds whether the message waits for the command to open its port
 */
public record Command(List<Template> words, boolean holds) {}
