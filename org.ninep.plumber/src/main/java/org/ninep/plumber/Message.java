package org.ninep.plumber;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * A plumb message, as in plumb(7). It is immutable.
 *
 * <pre>{@code
 * Message.of("main.c:12").withSrc("builder").withWdir("/home/alice/src")
 * }</pre>
 *
 * <p>Only the data may hold a newline: the {@code with} methods throw {@link
 * IllegalArgumentException} for one in any other field.
 */
public final class Message {
  private final String src;
  private final String dst;
  private final String wdir;
  private final String type;
  private final List<Attribute> attributes;
  private final Text data;

  /**
   * One of a message's attributes.
   *
   * @param name has no white space or equal sign, and need not be unique
   * @param value has no newline
   */
  public record Attribute(String name, String value) {
    /** Throws {@link IllegalArgumentException} if the wire form cannot carry the pair. */
    public Attribute {
      if (name.contains(" ") || name.contains("\t") || name.contains("\n") || name.contains("=")) {
        throw new IllegalArgumentException("bad attribute name " + Printable.excerpt(name));
      }
      oneLine("attribute", value);
    }
  }

  private Message(
      String src, String dst, String wdir, String type, List<Attribute> attributes, Text data) {
    this.src = oneLine("src", src);
    this.dst = oneLine("dst", dst);
    this.wdir = oneLine("wdir", wdir);
    this.type = oneLine("type", type);
    this.attributes = List.copyOf(attributes);
    this.data = data;
  }

  /** Returns a message of type {@code text} whose other fields are empty. */
  public static Message of(String text) {
    return new Message("", "", "", "text", List.of(), Text.of(text));
  }

  /**
   * Reads one whole message in its wire form. The header is taken as UTF-8.
   *
   * @throws NinepException if the bytes are anything else
   */
  public static Message unpack(byte[] packed) throws NinepException {
    Draft draft = Draft.unpack(packed.clone());
    return new Message(
        draft.get(Field.SRC).toString(),
        draft.get(Field.DST).toString(),
        draft.get(Field.WDIR).toString(),
        draft.get(Field.TYPE).toString(),
        attributes(draft.get(Field.ATTR)),
        draft.get(Field.DATA));
  }

  /** Returns the wire form: what is written to {@code send} and read from a port. */
  public byte[] pack() {
    return new Draft(Text.of(src), Text.of(dst), Text.of(wdir), Text.of(type), attrText(), data)
        .pack();
  }

  /** Returns the application that made the message. */
  public String src() {
    return src;
  }

  /** Returns the port that it is for; if empty, the rules choose. */
  public String dst() {
    return dst;
  }

  /** Returns the directory in which file names in the data are looked up. */
  public String wdir() {
    return wdir;
  }

  /** Returns the form of the data, such as {@code text}. */
  public String type() {
    return type;
  }

  /** Returns the attributes, in order. */
  public List<Attribute> attributes() {
    return attributes;
  }

  /** Returns the attributes as they travel: {@code name=value} pairs, quoted as in rc. */
  public String attr() {
    return attrText().toString();
  }

  /** Returns the value of the first attribute that has a name. */
  public Optional<String> attribute(String name) {
    for (Attribute attribute : attributes) {
      if (attribute.name().equals(name)) {
        return Optional.of(attribute.value());
      }
    }
    return Optional.empty();
  }

  /** Returns a copy of the data. */
  public byte[] data() {
    return data.toBytes();
  }

  /** Returns the data, taken as UTF-8. */
  public String text() {
    return data.toString();
  }

  /** Returns a copy with another source. */
  public Message withSrc(String src) {
    return new Message(src, dst, wdir, type, attributes, data);
  }

  /** Returns a copy with another destination. */
  public Message withDst(String dst) {
    return new Message(src, dst, wdir, type, attributes, data);
  }

  /** Returns a copy with another working directory. */
  public Message withWdir(String wdir) {
    return new Message(src, dst, wdir, type, attributes, data);
  }

  /** Returns a copy with another type. */
  public Message withType(String type) {
    return new Message(src, dst, wdir, type, attributes, data);
  }

  /** Returns a copy with these attributes in place of its own. */
  public Message withAttributes(List<Attribute> attributes) {
    return new Message(src, dst, wdir, type, attributes, data);
  }

  /**
   * Returns a copy whose attributes are those of a text such as {@code addr=3 note='two words'}.
   *
   * @throws NinepException if the text is not a list of pairs
   */
  public Message withAttr(String pairs) throws NinepException {
    return withAttributes(attributes(Attributes.normalize(Text.of(pairs))));
  }

  /** Returns a copy with one more attribute, after the others. */
  public Message withAttribute(String name, String value) {
    List<Attribute> more = new ArrayList<>(attributes);
    more.add(new Attribute(name, value));
    return withAttributes(more);
  }

  /** Returns a copy with other data. */
  public Message withData(byte[] data) {
    return new Message(src, dst, wdir, type, attributes, Text.of(data.clone()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Message message && fields().equals(message.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  /** Returns one line that is safe to log, with the start of the data. */
  @Override
  public String toString() {
    return Printable.escape(
        "Message[src=%s, dst=%s, wdir=%s, type=%s, attributes=%s, data=%s]"
            .formatted(src, dst, wdir, type, attributes, data.excerpt()));
  }

  // A one-shot command packs a message, and cannot spare the time that a first lambda takes.
  private Text attrText() {
    List<Text> pairs = new ArrayList<>();
    for (Attribute attribute : attributes) {
      pairs.add(Attributes.pair(Text.of(attribute.name()), Text.of(attribute.value())));
    }
    return Attributes.join(pairs);
  }

  private static List<Attribute> attributes(Text normal) {
    List<Attribute> attributes = new ArrayList<>();
    for (Map.Entry<Text, Text> pair : Attributes.pairs(normal)) {
      attributes.add(new Attribute(pair.getKey().toString(), pair.getValue().toString()));
    }
    return attributes;
  }

  private List<Object> fields() {
    return List.of(src, dst, wdir, type, attributes, data);
  }

  private static String oneLine(String field, String value) {
    if (value.indexOf('\n') >= 0) {
      throw new IllegalArgumentException("newline in " + field + " " + Printable.excerpt(value));
    }
    return value;
  }
}
