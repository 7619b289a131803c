package io.covey.compat.internal;

import io.covey.compat.internal.cluster.AdaptedCluster;
import io.covey.compat.internal.cluster.AdaptedInterceptor;
import io.covey.compat.internal.cluster.Balancers;
import io.covey.compat.internal.cluster.ListedRouter;
import io.covey.compat.internal.filter.ListedFilter;
import io.covey.internal.bridge.Automatic;
import java.util.List;
import java.util.Map;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.BaseFilter;
import org.apache.dubbo.rpc.cluster.Cluster;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.RouterFactory;
import org.apache.dubbo.rpc.cluster.interceptor.ClusterInterceptor;
import org.jspecify.annotations.Nullable;

/** Which of Dubbo's extension interfaces stands for which of Covey's. */
final class DubboExtensions {
  private static final Map<Class<?>, Class<?>> DUBBOS_BY_COVEYS =
      Map.of(
          io.covey.rpc.Filter.class, BaseFilter.class,
          io.covey.cluster.Cluster.class, Cluster.class,
          io.covey.cluster.LoadBalance.class, LoadBalance.class,
          io.covey.cluster.Router.class, RouterFactory.class,
          io.covey.cluster.ClusterInterceptor.class, ClusterInterceptor.class);

  private DubboExtensions() {}

  static boolean adapts(Class<?> type, Class<?> implementation) {
    Class<?> dubbos = DUBBOS_BY_COVEYS.get(type);
    return dubbos != null && dubbos.isAssignableFrom(implementation);
  }

  static Object adapt(Class<?> type, Object extension, String listedAs) {
    if (type == io.covey.rpc.Filter.class) {
      return ListedFilter.of((BaseFilter) extension, listedAs);
    } else if (type == io.covey.cluster.Cluster.class) {
      return new AdaptedCluster((Cluster) extension);
    } else if (type == io.covey.cluster.LoadBalance.class) {
      return Balancers.toCovey((LoadBalance) extension);
    } else if (type == io.covey.cluster.Router.class) {
      return new ListedRouter((RouterFactory) extension);
    }
    return new AdaptedInterceptor((ClusterInterceptor) extension);
  }

  static @Nullable Automatic automatic(Class<?> type) {
    var newer = type.getAnnotation(Activate.class);
    var older = type.getAnnotation(com.alibaba.dubbo.common.extension.Activate.class);
    Automatic said =
        newer != null
            ? of(
                newer.group(),
                newer.value(),
                newer.order(),
                newer.onClass(),
                newer.before(),
                newer.after())
            : older != null
                ? of(
                    older.group(),
                    older.value(),
                    older.order(),
                    older.onClass(),
                    older.before(),
                    older.after())
                : null;
    return said == null || (said.groups().isEmpty() && BaseFilter.class.isAssignableFrom(type))
        ? null
        : said;
  }

  private static Automatic of(
      String[] groups,
      String[] conditions,
      int order,
      String[] onClass,
      String[] before,
      String[] after) {
    return new Automatic(
        List.of(groups),
        List.of(conditions),
        order,
        List.of(onClass),
        List.of(before),
        List.of(after));
  }
}
