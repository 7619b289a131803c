package org.apache.dubbo.rpc.cluster.router;

import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.cluster.Router;
import org.jspecify.annotations.Nullable;

/** A router with a URL, a priority and a flag. */
public abstract class AbstractRouter implements Router {
  private @Nullable URL url;
  private int priority = DEFAULT_PRIORITY;
  private boolean force;

  public AbstractRouter() {}

  public AbstractRouter(@Nullable URL url) {
    this.url = url;
  }

  @Override
  public @Nullable URL getUrl() {
    return url;
  }

  public void setUrl(@Nullable URL url) {
    this.url = url;
  }

  @Override
  public boolean isRuntime() {
    return true;
  }

  @Override
  public boolean isForce() {
    return force;
  }

  public void setForce(boolean force) {
    this.force = force;
  }

  @Override
  public int getPriority() {
    return priority;
  }

  public void setPriority(int priority) {
    this.priority = priority;
  }
}
