package org.ninep.cs;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.ninep.protocol.text.DialString;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The service behind {@code /net/cs}. Any thread may call it, and no method blocks.
 *
 * <p>A stage is already complete if the database has the answer. A refusal fails it with a {@link
 * org.ninep.protocol.NinepException} that names the cause.
 */
@ProviderType
public interface ConnectionServer {
  /**
   * Translates an address such as {@code net!$signer!inflogin}.
   *
   * @return at least one address, in the order to try them; on an IP network the host is numeric or
   *     {@code *}, and the service is a port number
   */
  CompletionStage<List<DialString>> translate(String address);

  /**
   * Makes any query that can be written to {@code /net/cs}.
   *
   * @return what the reads of that file would give
   */
  CompletionStage<List<String>> query(String query);
}
