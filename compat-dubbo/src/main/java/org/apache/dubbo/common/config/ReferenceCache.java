package org.apache.dubbo.common.config;

import org.apache.dubbo.config.ReferenceConfigBase;
import org.jspecify.annotations.Nullable;

/** The references of a {@code DubboBootstrap}. */
public interface ReferenceCache {
  /**
   * The reference that it describes, or one of the same interface, group and version that was made
   * before.
   */
  default <T> T get(ReferenceConfigBase<T> config) {
    return get(config, true);
  }

  /** The same, but with false it does not check that there is a provider. */
  <T> T get(ReferenceConfigBase<T> config, boolean check);

  /** The first reference to this interface, or null. */
  <T> @Nullable T get(Class<T> type);

  /** The reference of this {@code [group/]interface[:version]}, or null. */
  <T> @Nullable T get(String serviceKey, Class<T> type);

  /** Closes what {@link #get(ReferenceConfigBase)} returns for it. */
  <T> void destroy(ReferenceConfigBase<T> config);

  void destroyAll();
}
