package org.ninep.protocol;

/**
 * A server's identity for a file: two files are the same exactly if their paths are.
 *
 * @param type the top eight bits of the file's mode
 * @param version rises when the file changes
 * @param path unique among a tree's files, past and present
 */
public record Qid(int type, int version, long path) {
  /** The type of a plain file. */
  public static final int QTFILE = 0;

  /** The type bit of a directory. */
  public static final int QTDIR = 0x80;

  /** The type bit of an append-only file. */
  public static final int QTAPPEND = 0x40;

  /** The type bit of an exclusive-use file. */
  public static final int QTEXCL = 0x20;

  /** The type bit of an authentication file. */
  public static final int QTAUTH = 0x08;

  /** The type bit of a file that is not archived. */
  public static final int QTTMP = 0x04;

  /** Returns whether the file is a directory. */
  public boolean isDirectory() {
    return (type & QTDIR) != 0;
  }
}
