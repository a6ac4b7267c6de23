/**
 * The files that most 9P servers need, ready made. Each is a {@link org.ninep.protocol.tree.Node}
 * that any thread may use, and that blocks only if the code that you give it does.
 *
 * <pre>{@code
 * EventFile events = new EventFile("events");
 * ControlFile ctl =
 *     new ControlFile("ctl").on("say TEXT", (user, words) -> events.publish(words.get(0) + "\n"));
 * Node root = Node.directory("/", ctl, events, new MemoryDirectory("scratch"));
 * }</pre>
 *
 * <p>Given a name, a file belongs to the user that the server runs as and has a qid path of its
 * own. Give it a {@link org.ninep.protocol.Stat} to choose its permissions, owner or path; {@link
 * org.ninep.protocol.tree.Stats} makes one.
 */
@Export
@Version("1.0.0")
@NullMarked
package org.ninep.protocol.file;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
