package org.ninep.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.stream.ChunkedInput;
import io.netty.util.NetUtil;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.ConnectionServer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.DialString;
import org.ninep.registry.Service;

/**
 * Services as Prometheus's HTTP service discovery wants them, written as the client reads. Once it
 * is made, it belongs to the I/O thread.
 */
final class Targets implements ChunkedInput<ByteBuf> {
  private static final int CHUNK = 32 << 10;
  private static final Pattern HOST = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.-]*");
  private static final Pattern NOT_IN_LABEL = Pattern.compile("[^A-Za-z0-9_]");

  private final List<Service> services;
  private final Map<String, OptionalInt> namedPorts = new HashMap<>();
  private int next;
  private boolean anyWritten;
  private boolean ended;

  private Targets(List<Service> services) {
    this.services = services;
  }

  /** Selects the services, and asks cs about any port that is given by name. This may block. */
  static Targets of(Map<String, String> filter, Backends backends) throws HttpFailure {
    Targets targets = new Targets(backends.registry().find(filter));
    for (Service service : targets.services) {
      Optional<String> port =
          address(service).filter(at -> at.port().isEmpty()).map(DialString::service);
      if (port.isPresent()
          && !port.get().isEmpty()
          && !targets.namedPorts.containsKey(port.get())) {
        targets.namedPorts.put(port.get(), number(port.get(), backends.cs()));
      }
    }
    return targets;
  }

  private static OptionalInt number(String port, ConnectionServer cs) {
    try {
      return cs.translate("tcp!127.0.0.1!" + port).toCompletableFuture().join().get(0).port();
    } catch (CompletionException unknown) {
      return OptionalInt.empty();
    }
  }

  /** Returns a service's name as an address, if it is one of a host on a network. */
  private static Optional<DialString> address(Service service) {
    try {
      DialString address = DialString.parse(service.name());
      String host = address.host();
      boolean networked = HOST.matcher(host).matches() || NetUtil.isValidIpV6Address(host);
      return networked && !address.network().equals("unix")
          ? Optional.of(address)
          : Optional.empty();
    } catch (NinepException notAnAddress) {
      return Optional.empty();
    }
  }

  private Optional<String> target(DialString address) {
    String host = address.host();
    String bracketed = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    if (address.service().isEmpty()) {
      return Optional.of(bracketed);
    }
    OptionalInt port = namedPorts.getOrDefault(address.service(), address.port());
    return port.isEmpty() ? Optional.empty() : Optional.of(bracketed + ":" + port.getAsInt());
  }

  /** One bad label would make Prometheus drop every target, so each name is made a legal one. */
  private static Map<String, String> labels(Service service) {
    Map<String, String> labels = new LinkedHashMap<>();
    labels.put("__meta_ninep_name", service.name());
    for (Map.Entry<String, String> pair : service.attributes().entrySet()) {
      String legal = NOT_IN_LABEL.matcher(pair.getKey()).replaceAll("_");
      if (legal.equals(pair.getKey()) || !service.attributes().containsKey(legal)) {
        labels.putIfAbsent("__meta_ninep_attr_" + legal, pair.getValue());
      }
    }
    return labels;
  }

  private static byte[] group(String target, Service service) {
    return Json.object(
        json -> {
          json.writeFieldName("targets");
          json.writeArray(new String[] {target}, 0, 1);
          json.writeObjectFieldStart("labels");
          for (Map.Entry<String, String> label : labels(service).entrySet()) {
            json.writeStringField(label.getKey(), label.getValue());
          }
          json.writeEndObject();
        });
  }

  @Override
  public @Nullable ByteBuf readChunk(ByteBufAllocator allocator) {
    if (ended) {
      return null;
    }
    ByteBuf chunk = allocator.buffer();
    if (next == 0) {
      chunk.writeByte('[');
    }
    while (next < services.size() && chunk.readableBytes() < CHUNK) {
      Service service = services.get(next++);
      Optional<String> target = address(service).flatMap(this::target);
      if (target.isPresent()) {
        chunk.writeCharSequence(anyWritten ? ",\n" : "", UTF_8);
        chunk.writeBytes(group(target.get(), service));
        anyWritten = true;
      }
    }
    if (next == services.size()) {
      chunk.writeCharSequence("]\n", UTF_8);
      ended = true;
    }
    return chunk;
  }

  @Override
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public @Nullable ByteBuf readChunk(ChannelHandlerContext context) {
    return readChunk(context.alloc());
  }

  @Override
  public boolean isEndOfInput() {
    return ended;
  }

  @Override
  public long length() {
    return services.size();
  }

  @Override
  public long progress() {
    return next;
  }

  @Override
  public void close() {}
}
