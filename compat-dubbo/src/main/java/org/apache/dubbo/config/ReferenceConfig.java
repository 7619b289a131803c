package org.apache.dubbo.config;

import io.covey.compat.internal.config.Deployments;
import org.jspecify.annotations.Nullable;

/**
 * One reference. It uses the application of its {@code DubboBootstrap} or of the Spring context, or
 * else starts one.
 *
 * @param <T> the service interface
 */
public class ReferenceConfig<T> extends ReferenceConfigBase<T> {
  private static final long serialVersionUID = 1;

  private transient volatile @Nullable T reference;
  private volatile boolean destroyed;

  @Override
  public T get(boolean check) {
    if (destroyed) {
      throw new IllegalStateException(this + " has been destroyed");
    }
    T known = reference;
    if (known == null) {
      known = Deployments.ownerOf(this).refer(this, check);
      reference = known;
    }
    return known;
  }

  @Override
  public void destroy() {
    destroyed = true;
    reference = null;
    super.destroy();
  }
}
