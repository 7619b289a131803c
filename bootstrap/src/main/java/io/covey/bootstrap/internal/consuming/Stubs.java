package io.covey.bootstrap.internal.consuming;

import io.covey.bootstrap.internal.proxy.StubSubclass;
import io.covey.internal.call.CallContext;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.lang.reflect.Constructor;
import java.util.Objects;

/** Puts the application's own {@code stub} class between it and a reference. */
final class Stubs {
  private Stubs() {}

  /** The stub around the proxy, or the proxy itself if the reference has none. */
  static <T> T wrap(T proxy, Class<T> type, URL consumer, ClassLoader application) {
    boolean oldSpelling = Text.isOff(consumer.getParameter("stub"));
    String setting = oldSpelling ? "local" : "stub";
    String value = consumer.getParameter(setting, "");
    if (Text.isOff(value)) {
      return proxy;
    }
    boolean implied = value.equalsIgnoreCase("true") || value.equals("default");
    String name = implied ? type.getName() + (oldSpelling ? "Local" : "Stub") : value;
    try {
      Class<? extends T> stub =
          Class.forName(name, false, ClassLoaders.around(type, application)).asSubclass(type);
      Constructor<? extends T> constructor = stub.getConstructor(type);
      if (StubSubclass.isPossible(stub)) {
        return StubSubclass.create(stub, type, proxy, () -> CallContext.current().enterStub());
      }
      constructor.trySetAccessible();
      return constructor.newInstance(proxy);
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw ConfigurationException.badValue(
          setting,
          value,
          "a class %s that implements %s and has a public constructor taking it (%s)"
              .formatted(name, type.getName(), Objects.requireNonNullElse(e.getCause(), e)));
    }
  }
}
