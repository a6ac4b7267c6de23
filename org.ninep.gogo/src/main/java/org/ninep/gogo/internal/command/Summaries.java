package org.ninep.gogo.internal.command;

/** What each command does, as constants, since both picocli and Gogo want it in an annotation. */
public final class Summaries {
  public static final String REGQUERY = "Find services by their attributes.";
  public static final String REGISTER = "Register a service.";
  public static final String REGSET = "Add or change attributes of a service.";
  public static final String UNREGISTER = "Remove services.";
  public static final String REGWATCH = "Print the registry's changes until Ctrl-C.";
  public static final String REGEXPORT = "Save the persistent services, with their owners.";
  public static final String REGIMPORT = "Register the services of an export.";
  public static final String CSQUERY = "Translate addresses, or search the network database.";
  public static final String PLUMB = "Send messages to the plumber, or ask what it would do.";
  public static final String PLUMBWATCH = "Print a port's messages until Ctrl-C.";
  public static final String RULES = "Print the plumber's rules, or load others.";
  public static final String NINEP = "List, read, write and remove files on a 9P server.";
  public static final String STATUS = "Print listeners, connections, trees, ports and counters.";
  public static final String USERS = "List the users who have a password.";
  public static final String ADDUSER = "Add a user, or change a user's password.";
  public static final String DELUSER = "Remove a user.";
  public static final String MOUNT = "Put a server's tree in the shell's mount table.";
  public static final String UNMOUNT = "Undo the latest mount at a path.";
  public static final String NS = "Print the mount table.";

  private Summaries() {}
}
