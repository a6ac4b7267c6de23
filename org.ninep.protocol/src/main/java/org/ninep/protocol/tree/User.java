package org.ninep.protocol.tree;

/**
 * Who makes a request.
 *
 * @param name the name that permissions are checked against
 * @param hostOwner whether this is known to be the person who runs the server, under whatever name
 */
public record User(String name, boolean hostOwner) {
  /** A client that has proved nothing. */
  public static final User NONE = new User("none", false);
}
