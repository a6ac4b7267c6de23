package org.ninep.registry.internal.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb;
import org.ninep.protocol.text.SavedText;
import org.ninep.registry.internal.catalog.HeapTally;

/**
 * Reads one {@link Backup}, however it was saved, in pieces and for one thread at a time. It keeps
 * no text, which can be far longer than the services are large, and stops as soon as those could
 * not fit the registry. An error is {@code file:line: cause}.
 */
public final class BackupParser {
  private static final int PIECE = 1 << 16;

  /** Room on a line for what a description lacks: the owner, and spacing. */
  private static final int SLACK = 4096;

  private final String file;
  private final Limits limits;
  private final List<Backup.Item> items = new ArrayList<>();
  private final HeapTally tally = new HeapTally();
  private final SavedText saved;
  private boolean started;
  private int line;

  /** The bytes since the last line that had a pair: comments, or a line that does not end. */
  private long idleBytes;

  /** Starts a backup, which errors will call {@code file}. */
  public BackupParser(String file, Limits limits) {
    this.file = file;
    this.limits = limits;
    saved = new SavedText(file);
  }

  /** Takes the next bytes, which may end anywhere. */
  public void add(byte[] bytes) throws NinepException {
    for (int at = 0; at < bytes.length; at += PIECE) {
      if (idleBytes > limits.memory() / 4) {
        throw NinepException.overLimit(
            "bytes between two pairs of an import (a quarter of max.memory)", limits.memory() / 4);
      }
      byte[] piece = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + PIECE));
      idleBytes += piece.length;
      take(saved.add(piece));
    }
  }

  /** Returns the backup, of which all has been given. */
  public Backup finish() throws NinepException {
    take(saved.finish());
    if (!started) {
      throw new NinepException(file + ":1: " + notBackup().getMessage());
    }
    return new Backup(file, items);
  }

  private void take(List<String> lines) throws NinepException {
    for (String text : lines) {
      line++;
      try {
        take(text);
      } catch (NinepException e) {
        throw new NinepException(file + ":" + line + ": " + e.getMessage(), e.errno());
      }
    }
  }

  private void take(String text) throws NinepException {
    if (text.length() > 2L * limits.description() + SLACK) {
      throw Descriptions.tooLong(limits);
    }
    List<Attrdb.Pair> pairs = Attrdb.parseLine(text);
    if (pairs.isEmpty()) {
      return;
    }
    idleBytes = 0;
    if (!started) {
      checkHeader(pairs);
      started = true;
    } else if (!items.isEmpty() && isIndented(text)) {
      addAttributes(pairs);
    } else if (pairs.size() >= 2
        && pairs.get(0).attr().equals("service")
        && pairs.get(1).attr().equals("owner")) {
      items.add(
          new Backup.Item(line, pairs.get(0).value(), pairs.get(1).value(), new ArrayList<>()));
      tally.addService(pairs.get(0).value());
      addAttributes(pairs.subList(2, pairs.size()));
    } else {
      throw new NinepException("expected service=NAME owner=USER");
    }
  }

  private void addAttributes(List<Attrdb.Pair> pairs) throws NinepException {
    List<String> words = new ArrayList<>();
    for (Attrdb.Pair pair : pairs) {
      words.add(Backup.isUnderscores(pair.attr()) ? pair.attr().substring(1) : pair.attr());
      words.add(pair.value());
    }
    items.get(items.size() - 1).pairs().addAll(tally.addPairs(words));
    if (tally.bytes() > limits.memory()) {
      throw Usage.full(limits);
    }
  }

  private static void checkHeader(List<Attrdb.Pair> pairs) throws NinepException {
    if (pairs.size() != 1 || !pairs.get(0).attr().equals(Backup.FORMAT)) {
      throw notBackup();
    } else if (!pairs.get(0).value().equals(Backup.VERSION)) {
      String found = Printable.excerpt(pairs.get(0).value());
      throw new NinepException(
          "the backup has format " + found + "; this version reads " + Backup.VERSION);
    }
  }

  private static boolean isIndented(String text) {
    return Character.isWhitespace(text.charAt(0)) || Character.isSpaceChar(text.charAt(0));
  }

  private static NinepException notBackup() {
    return new NinepException("not a backup: expected " + Backup.HEADER.strip());
  }
}
