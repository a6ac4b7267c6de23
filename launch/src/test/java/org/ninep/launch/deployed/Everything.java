package org.ninep.launch.deployed;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import org.ninep.cs.AddressSource;
import org.ninep.cs.ConnectionServer;
import org.ninep.plumber.Plumber;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.registry.Registry;

/** A component that both uses every service and contributes to them, which invites a cycle. */
public final class Everything implements FileTree, AddressSource {
  /** Its description for Declarative Services. */
  public static final String XML =
      """
      <component xmlns="http://www.osgi.org/xmlns/scr/v1.4.0" name="everything" init="5">
        <implementation xmlns="" class="org.ninep.launch.deployed.Everything"/>
        <property xmlns="" name="ninep.tree.name" value="everything"/>
        <service xmlns="">
          <provide interface="org.ninep.protocol.tree.FileTree"/>
          <provide interface="org.ninep.cs.AddressSource"/>
        </service>
        <reference xmlns="" name="a" parameter="0" interface="org.ninep.registry.Registry"/>
        <reference xmlns="" name="b" parameter="1" interface="org.ninep.plumber.Plumber"/>
        <reference xmlns="" name="c" parameter="2" interface="org.ninep.cs.ConnectionServer"/>
        <reference xmlns="" name="d" parameter="3" interface="org.ninep.protocol.client.Dialer"/>
      </component>
      """;

  private final Node root;

  public Everything(
      Registry registry,
      Plumber plumber,
      ConnectionServer cs,
      Dialer dialer,
      Map<String, Object> settings) {
    String greeting = String.valueOf(settings.get("greeting"));
    root =
        Node.directory(
            Stats.directory("/", 0555), Node.text(Stats.file("greeting", 0444), () -> greeting));
  }

  @Override
  public Node root() {
    return root;
  }

  @Override
  public List<InetAddress> addresses(String host) {
    return List.of();
  }
}
