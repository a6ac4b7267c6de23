package org.ninep.launch;

import java.io.IOException;
import java.io.StringReader;
import java.net.StandardProtocolFamily;
import java.net.URLConnection;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.ninep.protocol.support.Threads;
import org.osgi.framework.Bundle;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Initialises, on another core, the libraries that later steps of the start will need. Those steps
 * must follow one another, and most of their time goes to the first use of each library.
 *
 * <p>Nothing depends on the result: what fails here fails again where it is needed, and is reported
 * there.
 */
final class WarmUp implements AutoCloseable {
  private static final List<String> NETTY =
      List.of(
          "io.netty.buffer.ByteBufAllocator",
          "io.netty.channel.nio.NioIoHandler",
          "io.netty.channel.MultiThreadIoEventLoopGroup",
          "io.netty.channel.SingleThreadIoEventLoop",
          "io.netty.util.concurrent.GlobalEventExecutor",
          "io.netty.bootstrap.ServerBootstrap",
          "io.netty.channel.socket.nio.NioServerDomainSocketChannel",
          "io.netty.channel.DefaultChannelId",
          "io.netty.channel.DefaultChannelPipeline",
          "io.netty.channel.DefaultChannelConfig",
          "io.netty.channel.ChannelOption",
          "io.netty.channel.ChannelOutboundBuffer");

  private final ExecutorService thread = Threads.serial("warm-up");

  /** A task that the start can wait for. */
  record Step(Future<?> task) {
    void await() throws InterruptedException {
      try {
        task.get();
      } catch (ExecutionException failed) {
        return;
      }
    }
  }

  /** Warms what the framework and Declarative Services need of Java. */
  void java() {
    run(
        () -> {
          String formatted = String.format("%d", 0);
          parseXml();
          return List.of(formatted, ZoneId.systemDefault(), URLConnection.getFileNameMap());
        });
  }

  /** Binds SLF4J. A thread that logs while another does so makes it print a complaint. */
  Step logging(Bundle listener) {
    return run(
        () ->
            listener
                .loadClass("org.slf4j.LoggerFactory")
                .getMethod("getILoggerFactory")
                .invoke(null));
  }

  /** Warms Netty. Wait for it before using Netty, whose classes need each other to initialise. */
  Step network(Bundle listener) {
    return run(
        () -> {
          for (String name : NETTY) {
            Class.forName(name, true, listener.loadClass(name).getClassLoader());
          }
          Selector.open().close();
          ServerSocketChannel.open(StandardProtocolFamily.UNIX).close();
          return NETTY;
        });
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private Step run(Callable<?> task) {
    return new Step(thread.submit(task));
  }

  private static void parseXml() throws IOException, ParserConfigurationException, SAXException {
    SAXParserFactory factory = SAXParserFactory.newInstance();
    factory.setNamespaceAware(true);
    String document = "<?xml version='1.0'?><n:a xmlns:n='n' b='c'><d e='f'/></n:a>";
    factory.newSAXParser().parse(new InputSource(new StringReader(document)), new DefaultHandler());
  }
}
