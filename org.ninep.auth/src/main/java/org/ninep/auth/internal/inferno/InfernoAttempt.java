package org.ninep.auth.internal.inferno;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.support.Printable;

/**
 * One login by the station-to-station protocol. Nothing is encrypted afterwards, so the two powers
 * of Diffie-Hellman serve only as challenges, and the shared secret is never worked out.
 *
 * <p>Inferno's servers sign before they have seen the client's signature. That lets a client with
 * no key have one connection answer the challenge of another. This one signs afterwards, and never
 * one of its own challenges, by which a user could log in under the server's name.
 */
final class InfernoAttempt implements Login.Attempt {
  static final String VERSION = "1";

  private static final byte[] NOTHING = {};
  private static final int LONGEST_NAME = 255;

  /** The challenges of all attempts. Each stays for as long as its attempt holds it. */
  private static final Set<String> CHALLENGES =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** The client's records, in their order. */
  private enum Due {
    VERSION,
    POWER,
    CERTIFICATE,
    KEY,
    SIGNATURE,
    VERDICT,
    CIPHER,
    NOTHING
  }

  private final Authinfo info;
  private final Instant now;
  private final RandomGenerator random;
  private Due due = Due.VERSION;

  /** The length of the record whose head has been read, or 0 if a head comes next. */
  private int length;

  private boolean error;
  private String ours = "";
  private String theirs = "";
  private @Nullable Certificate certificate;
  private @Nullable OwnedKey key;

  InfernoAttempt(Authinfo info, Instant now, RandomGenerator random) {
    this.info = info;
    this.now = now;
    this.random = random;
  }

  @Override
  public int wanted() {
    return length == 0 ? Frames.HEAD : length;
  }

  @Override
  public byte[] step(byte[] bytes) throws NinepException {
    if (length > 0) {
      length = 0;
      return take(new String(bytes, UTF_8));
    }
    if (due == Due.VERSION && bytes[Frames.HEAD - 1] == 100) { // The type of a Tversion.
      throw new NinepException("the client began 9P without logging in");
    }
    length = Frames.length(bytes);
    error = Frames.isError(bytes);
    return length == 0 ? take("") : NOTHING;
  }

  @Override
  public Optional<String> user() {
    return due == Due.NOTHING ? Optional.of(requireNonNull(key).owner()) : Optional.empty();
  }

  private byte[] take(String text) throws NinepException {
    if (error) {
      throw refusal("the client says " + Printable.excerpt(text));
    }
    byte[] answer = NOTHING;
    due =
        switch (due) {
          case VERSION -> {
            expect(VERSION, text, "the version");
            answer = introduce();
            yield Due.POWER;
          }
          case POWER -> {
            theirs = checkPower(KeyText.number("the client's challenge", text));
            yield Due.CERTIFICATE;
          }
          case CERTIFICATE -> {
            certificate = Certificate.parse(text);
            yield Due.KEY;
          }
          case KEY -> {
            key = checkKey(text, requireNonNull(certificate));
            yield Due.SIGNATURE;
          }
          case SIGNATURE -> {
            answer = checkSignature(requireNonNull(key), Certificate.parse(text));
            yield Due.VERDICT;
          }
          case VERDICT -> {
            expect("OK", text, "the verdict");
            yield Due.CIPHER;
          }
          case CIPHER, NOTHING -> {
            expect("none", text.strip(), "the cipher (mount's option -C)");
            yield Due.NOTHING;
          }
        };
    return answer;
  }

  private byte[] introduce() {
    BigInteger exponent = Algorithm.below(info.modulus(), random);
    ours = KeyText.text(info.base().modPow(exponent, info.modulus()));
    CHALLENGES.add(ours);
    return Frames.of(ours, info.certificate().text(), info.key().publicPart().text());
  }

  private String checkPower(BigInteger power) throws NinepException {
    String text = KeyText.text(power);
    if (power.compareTo(info.modulus()) >= 0) {
      throw refusal("the client's challenge is too large: it may have another signer");
    } else if (text.equals(ours) || CHALLENGES.contains(text)) {
      throw refusal("the client sent the server's own challenge back");
    }
    return text;
  }

  private OwnedKey checkKey(String text, Certificate given) throws NinepException {
    OwnedKey claimed = OwnedKey.parsePublic(text);
    String name = claimed.owner();
    String whose = "the certificate of " + Printable.excerpt(name);
    if (!info.signer().signed(text, given)) {
      throw refusal(whose + " is not from the server's signer");
    } else if (name.isEmpty()
        || name.length() > LONGEST_NAME
        || name.chars().anyMatch(Character::isISOControl)) {
      throw refusal("bad user name " + Printable.excerpt(name));
    }
    given.checkCurrent(whose, now);
    return claimed;
  }

  private byte[] checkSignature(OwnedKey client, Certificate signature) throws NinepException {
    if (!client.signed(theirs + ours, signature)) {
      throw refusal("the client does not have the key of " + Printable.excerpt(client.owner()));
    }
    return Frames.of(info.key().sign(ours + theirs, random).text(), "OK");
  }

  private static void expect(String expected, String text, String what) throws NinepException {
    if (!text.equals(expected)) {
      throw refusal(what + " must be " + expected + ", not " + Printable.excerpt(text));
    }
  }

  private static NinepException refusal(String cause) {
    return new NinepException(cause, NinepException.EACCES);
  }
}
