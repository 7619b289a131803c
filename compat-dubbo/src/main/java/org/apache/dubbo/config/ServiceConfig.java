package org.apache.dubbo.config;

import io.covey.compat.internal.config.Deployments;

/**
 * One service. It uses the application of its {@code DubboBootstrap} or of the Spring context, or
 * else starts one.
 *
 * @param <T> the service interface
 */
public class ServiceConfig<T> extends ServiceConfigBase<T> {
  private static final long serialVersionUID = 1;

  private volatile boolean unexported;

  @Override
  public void unexport() {
    unexported |= Deployments.ownerOf(this).unexport(this);
  }

  @Override
  public boolean isExported() {
    return Deployments.ownerOf(this).exports(this);
  }

  @Override
  public boolean isUnexported() {
    return unexported && !isExported();
  }
}
