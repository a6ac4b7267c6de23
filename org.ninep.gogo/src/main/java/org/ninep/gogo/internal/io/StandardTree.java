package org.ninep.gogo.internal.io;

/** The three trees that have commands of their own. */
public enum StandardTree {
  REGISTRY("registry", "/mnt/registry", "find"),
  PLUMB("plumb", "/mnt/plumb", "send"),
  NET("net", "/net", "cs");

  private final String aname;
  private final String mountPoint;
  private final String landmark;

  StandardTree(String aname, String mountPoint, String landmark) {
    this.aname = aname;
    this.mountPoint = mountPoint;
    this.landmark = landmark;
  }

  /** Returns its name in a server's root. */
  public String aname() {
    return aname;
  }

  /** Returns where Plan 9 and Inferno mount it. */
  public String mountPoint() {
    return mountPoint;
  }

  /** Returns a file by which to tell that a server's root is this tree itself. */
  public String landmark() {
    return landmark;
  }
}
