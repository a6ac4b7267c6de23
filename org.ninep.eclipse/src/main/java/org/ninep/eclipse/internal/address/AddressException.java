package org.ninep.eclipse.internal.address;

/** Says why an address is malformed, or names nothing in a text. */
public final class AddressException extends Exception {
  AddressException(String message) {
    super(message);
  }
}
