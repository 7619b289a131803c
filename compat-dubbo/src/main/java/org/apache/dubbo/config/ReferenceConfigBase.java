package org.apache.dubbo.config;

import io.covey.compat.internal.config.Deployments;
import org.jspecify.annotations.Nullable;

/**
 * What describes one reference.
 *
 * @param <T> the service interface
 */
public abstract class ReferenceConfigBase<T> extends AbstractReferenceConfig {
  private @Nullable Class<?> interfaceClass;
  private @Nullable ConsumerConfig consumer;

  public @Nullable String getUrl() {
    return text("url");
  }

  public void setUrl(@Nullable String url) {
    set("url", url);
  }

  /** The interface, if it was given as a class. */
  public @Nullable Class<?> getInterfaceClass() {
    return interfaceClass;
  }

  public void setInterface(Class<?> type) {
    setInterface(type.getName());
    interfaceClass = type;
  }

  @Override
  public void setInterface(@Nullable String name) {
    super.setInterface(name);
    interfaceClass = null;
  }

  public @Nullable ConsumerConfig getConsumer() {
    return consumer;
  }

  public void setConsumer(@Nullable ConsumerConfig consumer) {
    this.consumer = consumer;
  }

  /** The reference, which is made on first use. */
  public final T get() {
    return get(true);
  }

  /** The same, but with false it does not check that there is a provider. */
  public abstract T get(boolean check);

  /** Closes the reference for good. */
  public void destroy() {
    Deployments.ownerOf(this).close(this);
  }
}
