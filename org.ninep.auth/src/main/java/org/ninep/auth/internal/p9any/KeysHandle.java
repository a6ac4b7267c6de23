package org.ninep.auth.internal.p9any;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

/**
 * The open file {@code /.dp9ik}. It reads as the users' names. A write of {@code NAME PASSWORD}
 * sets a user, and {@code NAME} removes one. No error quotes what was written after the name.
 */
public record KeysHandle(SecretsFile<UserKey> keys) implements Handle {
  private static final String USAGE =
      "expected the quoted words NAME PASSWORD, or NAME to remove a user";

  @Override
  public void read(Read request) throws NinepException {
    StringBuilder names = new StringBuilder();
    keys.read().keySet().forEach(name -> names.append(Words.quote(name)).append('\n'));
    request.replyFrom(names.toString().getBytes(UTF_8));
  }

  @Override
  public void write(Write request) throws NinepException {
    List<String> words;
    try {
      words = Words.split(new String(request.data(), UTF_8));
    } catch (NinepException quotesThePassword) {
      throw new NinepException(USAGE);
    }
    switch (words.size()) {
      case 1 -> keys.remove(words.get(0));
      case 2 -> keys.put(P9anyLogin.checkName(words.get(0)), UserKey.ofPassword(words.get(1)));
      default -> throw new NinepException(USAGE);
    }
    request.done();
  }
}
