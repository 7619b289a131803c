package io.covey.compat.internal;

import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;

/**
 * Stops start-up if real Dubbo comes first on the class path. Then no other class of the bridge is
 * ever used, but Dubbo loads this filter.
 */
@Activate(
    group = {"consumer", "provider"},
    onClass = ClassPathCheck.OF_REAL_DUBBO)
public final class RealDubboGuard implements Filter {
  public RealDubboGuard() {
    ClassPathCheck.refuseRealDubbo(RealDubboGuard.class.getClassLoader());
  }

  @Override
  public Result invoke(Invoker<?> invoker, Invocation invocation) {
    return invoker.invoke(invocation);
  }
}
