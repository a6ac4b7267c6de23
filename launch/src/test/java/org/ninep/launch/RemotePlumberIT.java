package org.ninep.launch;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.plumber.Message;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Remote;

class RemotePlumberIT {
  private final BlockingQueue<String> texts = new LinkedBlockingQueue<>();
  private final BlockingQueue<IOException> cuts = new LinkedBlockingQueue<>();

  @Test
  void aClientCarriesOnWhenItsServerIsKilledAndStartedAgain(@TempDir Path folder) throws Exception {
    String rules =
        Files.writeString(folder.resolve("rules"), "type is text\nplumb to p\n").toString();
    try (Product product = new Product(folder).start("--plumbing", rules);
        RemotePlumber plumber =
            new RemotePlumber(
                Remote.local()
                    .withDialer(Dialer.posted(product.namespace))
                    .withObserver(cuts::add))) {
      plumber.listen("p", message -> texts.add(message.text()));
      plumber.send(Message.of("before"));
      assertThat(texts.poll(60, SECONDS)).isEqualTo("before");

      product.process.destroyForcibly().waitFor();
      assertThat(cuts.poll(60, SECONDS)).isNotNull();
      assertThatThrownBy(() -> plumber.send(Message.of("during")))
          .isInstanceOf(NinepException.class);

      product.start("--plumbing", rules);
      plumber.send(Message.of("after"));
      assertThat(texts.poll(60, SECONDS)).isEqualTo("after");
    }
  }
}
