package io.covey.compat.internal;

import io.covey.compat.internal.call.ApplicationNames;
import io.covey.compat.internal.call.CallFacts;
import io.covey.compat.internal.call.Failures;
import io.covey.compat.internal.call.ServiceLayer;
import io.covey.compat.internal.cluster.ListedRouter;
import io.covey.compat.internal.filter.ListedFilter;
import io.covey.extension.BeanLookup;
import io.covey.internal.bridge.Automatic;
import io.covey.internal.bridge.Bridge;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells Covey about Dubbo's types. It names them only in other classes, so that it loads, and can
 * say what is wrong, even if real Dubbo has taken their place.
 */
public final class DubboBridge implements Bridge {
  @Override
  public BeanLookup starting(String application, ClassLoader loader, BeanLookup beans) {
    ClassPathCheck.refuseRealDubbo(loader);
    ClassPathCheck.warnOfUnreadExtensions(loader);
    ApplicationNames.started(application);
    return new BridgeBeans(application, beans);
  }

  @Override
  public boolean adapts(Class<?> type, Class<?> implementation) {
    return DubboExtensions.adapts(type, implementation);
  }

  @Override
  public Object adapt(Class<?> type, Object extension, String listedAs) {
    return DubboExtensions.adapt(type, extension, listedAs);
  }

  @Override
  public @Nullable Automatic automatic(Class<?> implementation) {
    return DubboExtensions.automatic(implementation);
  }

  @Override
  public List<io.covey.rpc.Filter> arrange(
      Supplier<List<io.covey.rpc.Filter>> active, Place place) {
    return ListedFilter.arrange(active.get(), place);
  }

  @Override
  public List<io.covey.cluster.Router> routersOf(
      io.covey.rpc.URL consumer, List<io.covey.cluster.Router> active) {
    return ListedRouter.routersOf(consumer, active);
  }

  @Override
  public <T> io.covey.rpc.Invoker<T> aroundService(io.covey.rpc.Invoker<T> service) {
    return new ServiceLayer<>(service);
  }

  @Override
  public CallStart callsOf(
      io.covey.rpc.Invoker<?> reference, io.covey.cluster.@Nullable Directory<?> directory) {
    return (call, async) -> CallFacts.of(call).begins(call, reference, directory, async);
  }

  @Override
  public boolean isAsync(io.covey.rpc.Invocation call) {
    return "true".equals(call.getAttachment(org.apache.dubbo.rpc.Constants.ASYNC_KEY));
  }

  @Override
  public boolean isOneWay(io.covey.rpc.Invocation call) {
    return "false".equals(call.getAttachment(org.apache.dubbo.rpc.Constants.RETURN_KEY));
  }

  @Override
  public Throwable forCaller(Throwable thrown) {
    return Failures.forCaller(thrown);
  }

  @Override
  public Class<? extends io.covey.rpc.EchoService> echoType() {
    return com.alibaba.dubbo.rpc.service.EchoService.class;
  }

  @Override
  public Class<? extends io.covey.rpc.GenericService> genericType() {
    return com.alibaba.dubbo.rpc.service.GenericService.class;
  }

  @Override
  public @Nullable Class<?> exception(String name) {
    return switch (name) {
      case "org.apache.dubbo.rpc.RpcException" -> org.apache.dubbo.rpc.RpcException.class;
      case "com.alibaba.dubbo.rpc.RpcException" -> com.alibaba.dubbo.rpc.RpcException.class;
      default -> null;
    };
  }
}
