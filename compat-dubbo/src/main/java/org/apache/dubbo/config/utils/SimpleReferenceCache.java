package org.apache.dubbo.config.utils;

import io.covey.compat.internal.config.CachedReferences;
import io.covey.compat.internal.config.Deployments;
import org.apache.dubbo.common.config.ReferenceCache;
import org.apache.dubbo.config.ReferenceConfigBase;
import org.jspecify.annotations.Nullable;

/** The references of the default {@code DubboBootstrap}. */
public class SimpleReferenceCache implements ReferenceCache {
  private static final SimpleReferenceCache DEFAULT = new SimpleReferenceCache();

  private final ReferenceCache references = new CachedReferences(Deployments.byDefault());

  private SimpleReferenceCache() {}

  public static SimpleReferenceCache getCache() {
    return DEFAULT;
  }

  @Override
  public <T> T get(ReferenceConfigBase<T> config, boolean check) {
    return references.get(config, check);
  }

  @Override
  public <T> @Nullable T get(Class<T> type) {
    return references.get(type);
  }

  @Override
  public <T> @Nullable T get(String serviceKey, Class<T> type) {
    return references.get(serviceKey, type);
  }

  @Override
  public <T> void destroy(ReferenceConfigBase<T> config) {
    references.destroy(config);
  }

  @Override
  public void destroyAll() {
    references.destroyAll();
  }
}
