package io.covey.compat.internal.cluster;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.CallFacts;
import io.covey.compat.internal.call.UrlView;
import io.covey.internal.bridge.ReferenceRouter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.dubbo.common.utils.CollectionUtils;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.Router;
import org.apache.dubbo.rpc.cluster.router.RouterResult;

/** Dubbo's routers of one reference that follow each other, as one of Covey's. */
final class DubboRouters implements ReferenceRouter {
  private final List<Router> routers;

  /** The key under which a list of providers remembers that the routers have been told of it. */
  private final Object told = new Object();

  DubboRouters(List<Router> routers) {
    this.routers = routers;
  }

  static DubboRouters joined(List<DubboRouters> parts) {
    return new DubboRouters(parts.stream().flatMap(part -> part.routers.stream()).toList());
  }

  @Override
  public <T> List<io.covey.rpc.Invoker<T>> route(
      List<io.covey.rpc.Invoker<T>> providers,
      io.covey.rpc.URL consumer,
      io.covey.rpc.Invocation call) {
    ProviderList.of(providers)
        .whole()
        .derive(
            told,
            all -> {
              routers.forEach(router -> router.notify(ProviderView.toDubbo(all)));
              return true;
            });
    var invocation =
        new BridgedInvocation(call, CallFacts.of(call).referenceOr(providers.get(0), call));
    List<Invoker<T>> left = ProviderView.toDubbo(providers);
    for (Router router : routers) {
      RouterResult<Invoker<T>> result =
          router.route(left, new UrlView(consumer), invocation, false);
      if (CollectionUtils.isEmpty(result.getResult())) {
        return List.of();
      }
      left = new ArrayList<>(result.getResult());
      if (!result.isNeedContinueRoute()) {
        break;
      }
    }
    invocation.keepAttachments();
    return ProviderView.toCovey(left);
  }

  @Override
  public int getPriority() {
    return routers.get(0).getPriority();
  }

  @Override
  public void close() {
    routers.forEach(Router::stop);
  }

  @Override
  public String toString() {
    return routers.stream()
        .map(router -> router.getClass().getName())
        .collect(Collectors.joining(" or "));
  }
}
