package io.covey.internal.call;

import io.covey.internal.bridge.Bridge;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.Map;

/** The methods for which a reference sets {@code async="true"}. */
public final class AsyncMethods {
  private static final Setting<Boolean> ASYNC = Setting.flag("async", false);

  private final boolean byDefault;
  private final Map<String, Boolean> byName = new HashMap<>();

  /** Throws {@link ConfigurationException} if a value is bad. */
  public AsyncMethods(URL consumer) {
    byDefault = ASYNC.from(consumer);
    consumer
        .getParameters()
        .forEach(
            (key, value) -> {
              if (key.endsWith(".async")) {
                byName.put(key.substring(0, key.lastIndexOf('.')), ASYNC.parse(key, value));
              }
            });
  }

  /** Whether the call returns at once. An echo never does. */
  public boolean includes(Invocation call) {
    return call.method() != MethodDescriptor.ECHO
        && ((byName.isEmpty() ? byDefault : byName.getOrDefault(call.getMethodName(), byDefault))
            || Bridge.installed().isAsync(call));
  }
}
