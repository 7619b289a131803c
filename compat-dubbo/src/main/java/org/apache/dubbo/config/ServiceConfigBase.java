package org.apache.dubbo.config;

import io.covey.compat.internal.config.Deployments;
import org.jspecify.annotations.Nullable;

/**
 * What describes one service.
 *
 * @param <T> the service interface
 */
public abstract class ServiceConfigBase<T> extends AbstractServiceConfig {
  private @Nullable Class<?> interfaceClass;
  private transient @Nullable T ref;
  private @Nullable ProviderConfig provider;

  public @Nullable String getPath() {
    return text("path");
  }

  public void setPath(@Nullable String path) {
    set("path", path);
  }

  public @Nullable String getGeneric() {
    return text("generic");
  }

  public void setGeneric(@Nullable String generic) {
    set("generic", generic);
  }

  public @Nullable String getProviderIds() {
    return text("provider");
  }

  public void setProviderIds(@Nullable String providerIds) {
    set("provider", providerIds);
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

  public @Nullable T getRef() {
    return ref;
  }

  public void setRef(@Nullable T ref) {
    this.ref = ref;
  }

  public @Nullable ProviderConfig getProvider() {
    return provider;
  }

  public void setProvider(@Nullable ProviderConfig provider) {
    this.provider = provider;
  }

  /** Serves and registers it. Does nothing a second time. */
  public final void export() {
    Deployments.ownerOf(this).export(this);
  }

  /** Withdraws it, once its running calls have ended. */
  public abstract void unexport();

  public abstract boolean isExported();

  public abstract boolean isUnexported();
}
