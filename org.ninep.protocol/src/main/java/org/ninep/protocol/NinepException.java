package org.ninep.protocol;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/**
 * A refusal that travels as an Rerror: a text for people and, for 9P2000.u and .L, a Linux errno.
 *
 * <p>Linux recognises a 9P2000 error only by its whole text, so use the factory methods where one
 * applies. Any other text should name the cause and the offending input.
 */
public final class NinepException extends IOException {
  /** The errno of a failure that has no better one. */
  public static final int EIO = 5;

  /** The errno of a refusal that may succeed later. For a write it is sent as {@link #EBUSY}. */
  public static final int EAGAIN = 11;

  /** The errno of something that cannot be done just now. */
  public static final int EBUSY = 16;

  /** The errno of a request that is not supported. */
  public static final int EOPNOTSUPP = 95;

  /** The errno of bad input. */
  public static final int EINVAL = 22;

  /** The errno of a limit that was reached, or of a full disk. */
  public static final int ENOSPC = 28;

  /** The errno of something that is not there. */
  public static final int ENOENT = 2;

  /** The errno of a user who is not let in. */
  public static final int EACCES = 13;

  private static final long serialVersionUID = 1;

  private final int errno;

  /** Makes the error for bad input. */
  public NinepException(String text) {
    this(text, EINVAL);
  }

  /** Makes an error with any errno. */
  public NinepException(String text, int errno) {
    super(text);
    this.errno = errno;
  }

  /**
   * Returns the refusal inside a failed future, or else an EIO that describes the failure in words,
   * with no class name, and has it as its cause.
   */
  public static NinepException from(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null
        && (failure instanceof CompletionException
            || failure instanceof ExecutionException
            || failure instanceof UncheckedIOException)) {
      return from(cause);
    }
    if (failure instanceof NinepException refusal) {
      return refusal;
    }
    NinepException error = new NinepException(FailureText.of(failure), EIO);
    error.initCause(failure);
    return error;
  }

  /** Returns the error for a request past a limit, which {@code what} names with its unit. */
  public static NinepException overLimit(String what, long limit) {
    return new NinepException("over the limit of " + limit + " " + what, ENOSPC);
  }

  /** Returns {@code file does not exist}. */
  public static NinepException notFound() {
    return new NinepException("file does not exist", ENOENT);
  }

  /** Returns {@code permission denied}. */
  public static NinepException permissionDenied() {
    return new NinepException("permission denied", EACCES);
  }

  /** Returns {@code file already exists}. */
  public static NinepException exists() {
    return new NinepException("file already exists", 17);
  }

  /** Returns {@code not a directory}. */
  public static NinepException notDirectory() {
    return new NinepException("not a directory", 20);
  }

  /** Returns {@code Is a directory}. */
  public static NinepException isDirectory() {
    return new NinepException("Is a directory", 21);
  }

  /** Returns {@code file in use}. */
  public static NinepException inUse() {
    return new NinepException("file in use", 26);
  }

  /** Returns {@code illegal offset}. */
  public static NinepException illegalOffset() {
    return new NinepException("illegal offset");
  }

  /** Returns {@code illegal mode}. */
  public static NinepException illegalMode() {
    return new NinepException("illegal mode");
  }

  /** Returns {@code wstat prohibited}. */
  public static NinepException wstatProhibited() {
    return new NinepException("wstat prohibited", 1);
  }

  /** Returns the number that Linux gives this error. */
  public int errno() {
    return errno;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
