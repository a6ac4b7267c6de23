package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;

class LoaderTest {
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private final Loader<String, AutoCloseable> loader =
      new Loader<>(
          context(),
          AutoCloseable.class,
          settings -> {
            load("open", settings);
            return () -> events.add("close");
          },
          (core, settings) -> load("update", settings));

  @Test
  void theCoreIsRegisteredOnceOpenThenUpdatedAndAtLastClosed() throws Exception {
    loader.configure("first");
    expect("open first", "register");
    loader.configure("second");
    expect("update second");
    loader.close();
    expect("unregister", "close");
  }

  @Test
  void aFailureGoesToTheLauncherAndLaterSettingsAreTried() throws Exception {
    loader.configure("bad");
    expect("open bad", "launcher: rules:2: bad");
    loader.configure("good");
    expect("open good", "register");
  }

  @Test
  void newerSettingsEndTheWaitForASlowFileWithNoFailure() throws Exception {
    loader.configure("slow");
    expect("open slow");
    loader.configure("quick");
    expect("open quick", "register");
  }

  @Test
  void closingEndsTheWaitForASlowFileAndRegistersNothing() throws Exception {
    loader.configure("slow");
    expect("open slow");
    loader.close();
    assertThat(events).isEmpty();
  }

  private void expect(String... expected) throws InterruptedException {
    for (String event : expected) {
      assertThat(events.take()).isEqualTo(event);
    }
  }

  private void load(String verb, String settings) throws IOException {
    events.add(verb + " " + settings);
    if (settings.equals("bad")) {
      throw new IOException("rules:2: bad");
    }
    try {
      new CountDownLatch(settings.equals("slow") ? 1 : 0).await();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }

  private BundleContext context() {
    Consumer<String> launcher = line -> events.add("launcher: " + line);
    return fake(
        BundleContext.class,
        (self, method, arguments) ->
            switch (method.getName()) {
              case "getServiceReferences" -> List.of(fake(ServiceReference.class, (a, b, c) -> 0));
              case "getService" -> launcher;
              default -> {
                events.add("register");
                yield fake(ServiceRegistration.class, (a, call, c) -> events.add(call.getName()));
              }
            });
  }

  private static <T> T fake(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
