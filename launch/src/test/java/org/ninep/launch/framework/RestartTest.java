package org.ninep.launch.framework;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.osgi.framework.Bundle;

/** Each bundle stops and starts while a client is connected. */
class RestartTest extends Connected {
  @ParameterizedTest
  @CsvSource({
    "org.ninep.registry, registry, find",
    "org.ninep.cs, net, cs",
    "org.ninep.plumber, plumb, rules"
  })
  void aServicesTreeLeavesAndComesBackWhileTheOthersServe(String name, String tree, String file)
      throws Exception {
    Fid stale = root.open(tree + "/" + file, OpenMode.OREAD);
    bundle(name).stop();
    assertThatThrownBy(stale::readAll).hasMessageContaining("has gone away");
    assertThat(names(""))
        .hasSize(2)
        .doesNotContain(tree)
        .allSatisfy(other -> assertThat(names(other)).isNotEmpty());
    bundle(name).start();
    eventually(() -> assertThat(names(tree)).contains(file));
    assertThatThrownBy(stale::stat).hasMessageContaining("has gone away");
    stale.close();
  }

  @Test
  void aReadThatWaitsInATreeThatLeavesFails() throws Exception {
    Pending<byte[]> waiting = root.open("plumb/greeting", OpenMode.OREAD).startRead(0, 100);
    root.stat();
    bundle("org.ninep.plumber").stop();
    assertThatThrownBy(waiting::await).isInstanceOf(NinepException.class);
    bundle("org.ninep.plumber").start();
  }

  @Test
  void theListenerReleasesItsClientsFidsAndTheServicesKeepTheirState() throws Exception {
    root.open("registry/new", OpenMode.OWRITE).write(0, "held".getBytes(UTF_8));
    root.open("registry/new", OpenMode.OWRITE).write(0, "kept persist 1".getBytes(UTF_8));
    Path socket = Path.of(address("unix!").substring("unix!".length()));
    bundle("org.ninep.listener").stop();
    assertThat(socket).doesNotExist();
    assertThatThrownBy(root::stat).isInstanceOf(IOException.class);
    bundle("org.ninep.listener").start();
    connect();
    eventually(() -> assertThat(names("registry")).contains("kept").doesNotContain("held"));
    root.walk("registry/kept").remove();
  }

  @ParameterizedTest
  @ValueSource(strings = {"org.ninep.protocol", "org.ninep.gogo"})
  void aBundleThatServesNoTreeDisturbsNoClient(String name) throws Exception {
    Fid cs = root.open("net/cs", OpenMode.ORDWR);
    bundle(name).stop();
    cs.write(0, "tcp!192.0.2.1!564".getBytes(UTF_8));
    bundle(name).start();
    assertThat(cs.readAll()).asString(UTF_8).isEqualTo("/net/tcp/clone 192.0.2.1!564");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (CommandSession shell =
        service(CommandProcessor.class).createSession(InputStream.nullInputStream(), out, out)) {
      shell.execute("csquery 'tcp!192.0.2.1!564'");
    }
    assertThat(out.toString(UTF_8)).isEqualTo("/net/tcp/clone 192.0.2.1!564\n");
  }

  private Bundle bundle(String name) {
    return Stream.of(context.getBundles())
        .filter(bundle -> name.equals(bundle.getSymbolicName()))
        .findFirst()
        .orElseThrow();
  }
}
