package io.covey.bench.bridge;

import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;

/** Does what {@link io.covey.bench.covey.TenantFilter} does, as it is written for Dubbo. */
public final class DubboTenantFilter implements Filter {
  @Override
  public Result invoke(Invoker<?> next, Invocation invocation) {
    if ("consumer".equals(next.getUrl().getParameter("side"))) {
      invocation.setAttachment("tenant", "blue");
    } else if (invocation.getAttachment("tenant") == null) {
      throw new IllegalStateException("The consumer's filter has not run");
    }
    return next.invoke(invocation);
  }
}
