package org.ninep.listener.internal.socket;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import io.netty.channel.DefaultChannelId;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AdmissionTest {
  private final Admission admission = new Admission();

  @BeforeEach
  void limit() {
    admission.setPolicy(new Policy(false, false, 30, 2, 1, 30), Optional.empty());
  }

  @AfterEach
  void stop() {
    admission.close();
  }

  @Test
  void tlsHasALowerLimitWithinTheOneForAll() {
    Channel secured = channel();
    assertThat(admission.admit(secured, false, true)).isEmpty();
    assertThat(admission.admit(channel(), false, true).orElseThrow())
        .hasMessage("over the limit of 1 TLS connections");
    assertThat(admission.admit(channel(), false, false)).isEmpty();
    assertThat(admission.admit(channel(), false, false).orElseThrow())
        .hasMessage("over the limit of 2 connections");
    admission.release(secured);
    assertThat(admission.admit(channel(), false, true)).isEmpty();
  }

  @Test
  void aCrowdIsNotKeptWaitingWithoutEndAndDoesNotLockOutTheOwner() {
    int admitted = 0;
    for (int i = 0; i < 1000 && !admission.isOverrun(); i++) {
      admitted += admission.admit(channel(), false, false).isEmpty() ? 1 : 0;
    }
    assertThat(admission.isOverrun()).isTrue();
    assertThat(admitted).isEqualTo(2);
    assertThat(admission.admit(channel(), true, false)).isEmpty();
  }

  @Test
  void closingEndsEveryConnection() {
    Channel owner = channel();
    Channel other = channel();
    admission.admit(owner, true, false);
    admission.admit(other, false, true);
    admission.close();
    assertThat(owner.isOpen() || other.isOpen()).isFalse();
  }

  private static Channel channel() {
    return new EmbeddedChannel(DefaultChannelId.newInstance());
  }
}
