package io.covey.interop.dubbo;

import io.covey.interop.Shop;
import java.util.HashMap;
import java.util.Map;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.rpc.AsyncRpcResult;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;

/** Answers {@link Shop#name} by a nested call to the loopback port in {@code relay.port}. */
public final class RelayFilter implements Filter {
  @Override
  public Result invoke(Invoker<?> invoker, Invocation invocation) {
    var next = new ReferenceConfig<Shop>();
    next.setInterface(Shop.class);
    next.setScope("remote");
    next.setUrl("dubbo://127.0.0.1:" + invoker.getUrl().getParameter("relay.port"));
    next.setTimeout(600_000);
    next.setParameters(new HashMap<>(Map.of("enable-timeout-countdown", "true")));
    return AsyncRpcResult.newDefaultAsyncResult(next.get().name(), invocation);
  }
}
