package org.ninep.launch;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/**
 * Catches SIGHUP. Java's only way is one that the compiler warns of, so it is used by reflection.
 */
final class Hangups {
  private Hangups() {}

  /** Runs {@code action} at each SIGHUP, which would otherwise end the process. */
  static void handle(Runnable action) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class) {
            return method.invoke(action, arguments);
          }
          action.run();
          return null;
        };
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> type = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, type)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance("HUP"),
              Proxy.newProxyInstance(null, new Class<?>[] {type}, handler));
    } catch (ReflectiveOperationException e) {
      Log.warn("this Java cannot catch SIGHUP, so that signal will end the server");
    }
  }
}
