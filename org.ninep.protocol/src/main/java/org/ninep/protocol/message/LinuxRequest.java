package org.ninep.protocol.message;

/**
 * The requests that 9P2000.L adds and that a tree can serve. Flags and modes are Linux's. The group
 * that a new file is meant to have is dropped, since its directory decides that.
 */
public sealed interface LinuxRequest extends Tmessage {
  record Tstatfs(int tag, int fid) implements LinuxRequest {}

  record Tlopen(int tag, int fid, int flags) implements LinuxRequest {}

  record Tlcreate(int tag, int fid, String name, int flags, int mode) implements LinuxRequest {}

  record Trename(int tag, int fid, int directory, String name) implements LinuxRequest {}

  record Tgetattr(int tag, int fid) implements LinuxRequest {}

  /** The bits of {@code valid} say which fields count. The time is in seconds. */
  record Tsetattr(int tag, int fid, int valid, int mode, int uid, int gid, long size, long mtime)
      implements LinuxRequest {}

  record Treaddir(int tag, int fid, long offset, int count) implements LinuxRequest {}

  record Tfsync(int tag, int fid) implements LinuxRequest {}

  record Tmkdir(int tag, int directory, String name, int mode) implements LinuxRequest {}

  record Trenameat(int tag, int from, String oldName, int to, String newName)
      implements LinuxRequest {}

  record Tunlinkat(int tag, int directory, String name, int flags) implements LinuxRequest {}
}
