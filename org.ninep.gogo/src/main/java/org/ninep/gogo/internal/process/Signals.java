package org.ninep.gogo.internal.process;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Handlers of signals. Java's only way to set one is {@code sun.misc.Signal}, which is supported
 * for this, but which the compiler warns of if it is named.
 */
final class Signals implements AutoCloseable {
  private final Method handle;
  private final Map<Object, Object> usual = new HashMap<>();

  private Signals(Method handle) {
    this.handle = handle;
  }

  /** Gives the name of each signal to a handler, in place of what the signal would have done. */
  static Signals trap(List<String> names, Consumer<String> handler) {
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Signals signals = new Signals(signalType.getMethod("handle", signalType, handlerType));
      MethodHandle accept =
          MethodHandles.publicLookup()
              .findVirtual(
                  Consumer.class, "accept", MethodType.methodType(void.class, Object.class));
      for (String name : names) {
        MethodHandle call =
            MethodHandles.dropArguments(accept.bindTo(handler).bindTo(name), 0, signalType);
        signals.set(
            signalType.getConstructor(String.class).newInstance(name),
            MethodHandleProxies.asInterfaceInstance(handlerType, call));
      }
      return signals;
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "this Java cannot pass signals on; use one with the module jdk.unsupported", e);
    }
  }

  private void set(Object signal, Object handler) throws IllegalAccessException {
    try {
      usual.put(signal, handle.invoke(null, signal, handler));
    } catch (InvocationTargetException keptByJava) {
      // With -Xrs the signal ends this process, as it would without a handler.
    }
  }

  /** Puts back the handlers that were there before. */
  @Override
  public void close() {
    try {
      for (Map.Entry<Object, Object> entry : usual.entrySet()) {
        handle.invoke(null, entry.getKey(), entry.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
