package org.ninep.plumber.internal.osgi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.plumber.internal.Fixture;

class WhiteboardTest {
  private final BlockingQueue<String> got = new LinkedBlockingQueue<>();
  private final Semaphore gate = new Semaphore(0);
  private Fixture plumber;
  private PortsWhiteboard ports;
  private RulesWhiteboard rules;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
    plumber.rules("type is text\nplumb to p\nplumb client view\n");
    ports = new PortsWhiteboard(plumber.exchange);
    rules = new RulesWhiteboard(plumber.exchange);
  }

  @AfterEach
  void stop() {
    gate.release(100);
    ports.deactivate();
    rules.deactivate();
    plumber.close();
  }

  @Test
  void aPortServiceIsAReaderWhileItIsRegistered() throws Exception {
    plumber.send(Message.of("held"));
    ports.addPort(message -> got.add(message.text()), port(1, "p"));
    plumber.send(Message.of("direct"));
    assertThat(List.of(got.take(), got.take())).containsExactly("held", "direct");
    assertThat(plumber.started).hasSize(1);
    ports.removePort(port(1, "p"));
    plumber.send(Message.of("again"));
    assertThat(plumber.started).hasSize(2);
  }

  @Test
  void aPortServiceFollowsItsNameAndMakesItsPort() throws Exception {
    PlumbPort service = message -> got.add(message.dst());
    ports.addPort(service, port(1, "send"));
    ports.updatedPort(service, port(1, "p"));
    ports.updatedPort(service, port(1, "fresh"));
    plumber.send(Message.of("x").withDst("fresh"));
    assertThat(got.take()).isEqualTo("fresh");
    assertThat(plumber.exchange.port("p").status().readers()).isZero();
  }

  @Test
  void aPortServiceThatBlocksOrThrowsHarmsOnlyItself() throws Exception {
    ports.addPort(message -> gate.acquireUninterruptibly(), port(1, "p"));
    ports.addPort(
        message -> {
          got.add(message.text());
          throw new IllegalStateException("expected by the test");
        },
        port(2, "p"));
    plumber.send(Message.of("1"));
    plumber.send(Message.of("2"));
    assertThat(List.of(got.take(), got.take())).containsExactly("1", "2");
  }

  @Test
  void aPortServiceThatFellBehindLearnsHowMuchItLost() throws Exception {
    ports.addPort(
        new PlumbPort() {
          @Override
          public void receive(Message message) {
            gate.acquireUninterruptibly();
          }

          @Override
          public void lost(long count) {
            got.add("lost " + count);
          }
        },
        port(1, "p"));
    Message large = Message.of("x".repeat(90_000));
    for (int i = 0; i < 3; i++) {
      plumber.send(large);
    }
    assertThatThrownBy(() -> plumber.send(large)).hasMessageContaining("backlog");
    gate.release(3);
    assertThat(got.take()).isEqualTo("lost 1");
  }

  @Test
  void contributedRulesComeAfterTheUsersByRankAndOutliveTheirReplacement() throws IOException {
    rules.addRules(() -> "data is x\nplumb to low", ranked(1, 0));
    rules.addRules(() -> "data is x\nplumb to high", ranked(2, 5));
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("p");
    plumber.rules("");
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("high");
    assertThat(plumber.exchange.rules().own().text().isEmpty()).isTrue();
    rules.removeRules(ranked(2, 5));
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("low");
  }

  @Test
  void contributedRulesStopApplyingWhenTheirUpdateHasAnError() throws IOException {
    plumber.rules("");
    rules.addRules(() -> "data is x\nplumb to low", ranked(1, 0));
    rules.addRules(() -> "data is x\nplumb to high", ranked(2, 5));
    rules.addRules(() -> "data frobs", ranked(2, 5));
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("low");
  }

  @Test
  void rulesThatAreBadOrThrowOrBlockHarmNoOthers() throws IOException {
    plumber.rules("");
    rules.addRules(() -> "data is x\nplumb to bad\n\ndata frobs", ranked(1, 9));
    rules.addRules(
        () -> {
          throw new IllegalStateException("expected by the test");
        },
        ranked(2, 9));
    rules.addRules(
        () -> {
          gate.acquireUninterruptibly();
          return "";
        },
        ranked(3, 9));
    rules.addRules(() -> "data is x\nplumb to good", ranked(4, 0));
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("good");
  }

  private static Map<String, Object> port(long id, String name) {
    return Map.of("service.id", id, "ninep.port.name", name);
  }

  private static Map<String, Object> ranked(long id, int ranking) {
    return Map.of("service.id", id, "service.ranking", ranking);
  }
}
