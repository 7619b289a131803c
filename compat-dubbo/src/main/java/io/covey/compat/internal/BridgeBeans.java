package io.covey.compat.internal;

import io.covey.compat.internal.call.ApplicationNames;
import io.covey.compat.internal.config.CallbackObjects;
import io.covey.extension.BeanLookup;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.jspecify.annotations.Nullable;

/**
 * An application's beans, with its {@link ApplicationModel} and the callbacks of a {@code
 * MethodConfig}.
 */
record BridgeBeans(String application, BeanLookup own) implements BeanLookup {
  @Override
  public @Nullable Object named(String name) {
    Object callback = CallbackObjects.named(name);
    return callback == null ? own.named(name) : callback;
  }

  @Override
  public @Nullable Object ofType(Class<?> type) {
    return type == ApplicationModel.class
        ? ApplicationNames.as(application, ApplicationModel::defaultModel)
        : own.ofType(type);
  }
}
