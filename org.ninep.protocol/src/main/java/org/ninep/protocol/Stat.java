package org.ninep.protocol;

import java.time.Instant;

/**
 * A directory entry, as in stat(5). As the argument of a wstat, a field that has its value in
 * {@link #UNCHANGED} is left alone.
 *
 * @param qid the file's identity
 * @param mode nine permission bits and the {@code DM} bits
 * @param atime when it was last read, in seconds since 1970, unsigned
 * @param mtime when it was last written, likewise
 * @param length its size in bytes; zero for a directory, and for most made-up files
 * @param name its last path element
 * @param uid its owner
 * @param gid its group
 * @param muid who last wrote it
 */
public record Stat(
    Qid qid,
    int mode,
    int atime,
    int mtime,
    long length,
    String name,
    String uid,
    String gid,
    String muid) {
  /** The mode bit of a directory. */
  public static final int DMDIR = 0x80000000;

  /** The mode bit of an append-only file. */
  public static final int DMAPPEND = 0x40000000;

  /** The mode bit of a file that only one fid may have open. */
  public static final int DMEXCL = 0x20000000;

  /** The mode bit of an authentication file. */
  public static final int DMAUTH = 0x08000000;

  /** The mode bit of a file that is not archived. */
  public static final int DMTMP = 0x04000000;

  /** The wstat that changes nothing. Derive others from it with the {@code with} methods. */
  public static final Stat UNCHANGED =
      new Stat(new Qid(0xff, -1, -1), -1, -1, -1, -1, "", "", "", "");

  /** Returns the entry of an empty file, made just now, whose group is its owner. */
  public static Stat of(long path, String name, int mode, String owner) {
    int now = (int) Instant.now().getEpochSecond();
    return new Stat(new Qid(mode >>> 24, 0, path), mode, now, now, 0, name, owner, owner, owner);
  }

  /** Returns whether the file is a directory. */
  public boolean isDirectory() {
    return (mode & DMDIR) != 0;
  }

  /** Returns a copy with another qid. */
  public Stat withQid(Qid qid) {
    return new Stat(qid, mode, atime, mtime, length, name, uid, gid, muid);
  }

  /** Returns a copy whose qid has another version. */
  public Stat withVersion(int version) {
    return withQid(new Qid(qid.type(), version, qid.path()));
  }

  /** Returns a copy with another mode. A server derives the qid's type from the mode. */
  public Stat withMode(int mode) {
    return new Stat(qid, mode, atime, mtime, length, name, uid, gid, muid);
  }

  /** Returns a copy with another time of last writing. */
  public Stat withMtime(int mtime) {
    return new Stat(qid, mode, atime, mtime, length, name, uid, gid, muid);
  }

  /** Returns a copy with another length. */
  public Stat withLength(long length) {
    return new Stat(qid, mode, atime, mtime, length, name, uid, gid, muid);
  }

  /** Returns a copy with another name. */
  public Stat withName(String name) {
    return new Stat(qid, mode, atime, mtime, length, name, uid, gid, muid);
  }

  /** Returns a copy with another group. */
  public Stat withGid(String gid) {
    return new Stat(qid, mode, atime, mtime, length, name, uid, gid, muid);
  }

  /** Returns a copy with another owner, who is also its group and its last writer. */
  public Stat withOwner(String owner) {
    return new Stat(qid, mode, atime, mtime, length, name, owner, owner, owner);
  }
}
