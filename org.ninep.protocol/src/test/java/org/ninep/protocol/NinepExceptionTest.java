package org.ninep.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NinepExceptionTest {
  @Test
  void aFailureIsToldInWordsWithNoClassName() {
    assertThat(
            Stream.of(
                new IllegalStateException("the lamp is off"),
                new CompletionException(new UncheckedIOException(new IOException("disk on fire"))),
                new RuntimeException(new ClosedChannelException()),
                new IOException("cannot save: " + new IOException("disk full")),
                new NoSuchFileException("/etc/ndb"),
                new UnknownHostException("far"),
                new NullPointerException("Cannot invoke \"java.lang.String.length()\""),
                new StackOverflowError(),
                new RuntimeException()))
        .map(failure -> NinepException.from(failure).getMessage())
        .containsExactly(
            "the lamp is off",
            "disk on fire",
            "closed channel",
            "cannot save: disk full",
            "/etc/ndb: no such file",
            "unknown host far",
            "internal error: null pointer",
            "internal error: stack overflow",
            "failed");
  }
}
