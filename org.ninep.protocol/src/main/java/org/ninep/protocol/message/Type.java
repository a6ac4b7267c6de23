package org.ninep.protocol.message;

/** The type bytes of the requests. A reply's is one more than its request's. */
final class Type {
  static final int OPENFD = 98;
  static final int VERSION = 100;
  static final int AUTH = 102;
  static final int ATTACH = 104;
  static final int ERROR = 106;
  static final int FLUSH = 108;
  static final int WALK = 110;
  static final int OPEN = 112;
  static final int CREATE = 114;
  static final int READ = 116;
  static final int WRITE = 118;
  static final int CLUNK = 120;
  static final int REMOVE = 122;
  static final int STAT = 124;
  static final int WSTAT = 126;

  private Type() {}
}
