package org.ninep.http.internal;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.support.Printable;

/** What a client asks for: a path, and the parameters after it, decoded. */
record Request(String path, Map<String, String> parameters) {
  static Request parse(String target) throws HttpFailure {
    QueryStringDecoder decoder =
        QueryStringDecoder.builder()
            .semicolonIsNormalChar(true)
            .maxParams(Integer.MAX_VALUE)
            .build(target);
    try {
      Map<String, String> parameters = new LinkedHashMap<>();
      for (Map.Entry<String, List<String>> given : decoder.parameters().entrySet()) {
        if (given.getValue().stream().distinct().count() > 1) {
          throw new HttpFailure(
              BAD_REQUEST, Printable.excerpt(given.getKey()) + " is given more than one value");
        }
        parameters.put(given.getKey(), given.getValue().get(0));
      }
      return new Request(decoder.path(), parameters);
    } catch (IllegalArgumentException e) {
      throw new HttpFailure(BAD_REQUEST, "bad % escape in " + Printable.excerpt(target));
    }
  }

  /** Returns a parameter's value, which is empty if it was not given. */
  String parameter(String name) {
    return parameters.getOrDefault(name, "");
  }
}
