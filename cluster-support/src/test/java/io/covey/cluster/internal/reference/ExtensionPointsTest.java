package io.covey.cluster.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.ClusterFilter;
import io.covey.cluster.ClusterInterceptor;
import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.Merger;
import io.covey.cluster.Router;
import io.covey.cluster.ZoneDetector;
import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.FakeRegistry;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.Shop;
import io.covey.cluster.strategy.AbstractCluster;
import io.covey.cluster.strategy.AbstractClusterInvoker;
import io.covey.cluster.strategy.AsyncRpcResult;
import io.covey.extension.Activate;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test lists the nested classes that it needs in SPI files of its own. */
class ExtensionPointsTest {
  private static final String DUBBO = "META-INF/dubbo/org.apache.dubbo.rpc.";
  private static final List<String> EVENTS = Collections.synchronizedList(new ArrayList<>());

  @TempDir Path classPath;
  private Executor callbacks = Runnable::run;

  @BeforeEach
  void forgetEvents() {
    EVENTS.clear();
  }

  private Fleet fleetWith(String file, String... lines) throws IOException {
    Files.createDirectories(classPath.resolve(file).getParent());
    String nested = "=" + getClass().getName() + "$";
    Files.write(
        classPath.resolve(file), Arrays.stream(lines).map(l -> l.replace("=", nested)).toList());
    var loader =
        new URLClassLoader(
            new java.net.URL[] {classPath.toUri().toURL()}, getClass().getClassLoader());
    return new Fleet(1, callbacks, loader);
  }

  static final class CarefulCluster extends AbstractCluster {
    @Override
    public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) throws RpcException {
      return new AbstractClusterInvoker<T>(directory) {
        @Override
        protected Result doInvoke(
            Invocation invocation, List<Invoker<T>> invokers, LoadBalance balancer)
            throws RpcException {
          checkInvokers(invokers, invocation);
          EVENTS.add(Thread.currentThread().getName());
          List<Invoker<T>> tried = new ArrayList<>();
          for (int i = 0;
              i <= getUrl().getMethodParameter(invocation.getMethodName(), "retries", 0);
              i++) {
            Invoker<T> invoker = select(balancer, invocation, list(invocation), tried);
            tried.add(invoker);
            try {
              return invokeWithContext(invoker, invocation);
            } catch (RpcException e) {
              EVENTS.add(invoker.getUrl().getAddress());
            }
          }
          return AsyncRpcResult.newDefaultAsyncResult("gave up", invocation);
        }
      };
    }
  }

  @Test
  void aStrategyInDubbosStyleRunsOnTheCallersThreadOrOnThePool() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor(task -> new Thread(task, "pool"));
    callbacks = pool;
    try {
      Fleet fleet = fleetWith(DUBBO + "cluster.Cluster", "mycluster=CarefulCluster");
      fleet.provider("retries=1").breaks().takes(0);
      fleet.provider("weight=0").takes(0);
      Invoker<Shop> invoker = fleet.reference("cluster=mycluster").invoker;

      assertThat(invoker.invoke(fleet.get()).getValue()).isEqualTo("P2");
      assertThat(invoker.invokeAsync(fleet.get()).get().getValue()).isEqualTo("P2");
      assertThat(EVENTS)
          .containsExactly(
              Thread.currentThread().getName(), "192.0.2.1:20880", "pool", "192.0.2.1:20880");
    } finally {
      pool.shutdown();
    }
  }

  abstract static class Noting implements ClusterInterceptor, ClusterInterceptor.Listener {
    private void note(String event) {
      EVENTS.add(getClass().getSimpleName() + '.' + event);
    }

    @Override
    public void before(Invoker<?> next, Invocation invocation) {
      note("before");
      if (invocation.getAttachment("stop", "").equals(getClass().getSimpleName())) {
        throw new IllegalStateException("stopped");
      }
    }

    @Override
    public void after(Invoker<?> next, Invocation invocation) {
      note("after");
    }

    @Override
    public void onMessage(Result result, Invoker<?> next, Invocation invocation) {
      note("onMessage");
    }

    @Override
    public void onError(Throwable failure, Invoker<?> next, Invocation invocation) {
      note("onError");
    }
  }

  static final class A extends Noting {}

  static final class B extends Noting {}

  @ParameterizedTest
  @CsvSource({
    "BLOCKING, false, , A.before B.before B.after B.onMessage A.after A.onMessage",
    "BLOCKING, true, , A.before B.before B.onError B.after A.onError A.after",
    "BLOCKING, false, B, A.before B.before B.onError B.after A.onError A.after",
    "ASYNC, false, , A.before B.before B.after A.after B.onMessage A.onMessage",
    "ASYNC, true, , A.before B.before B.after A.after B.onError A.onError"
  })
  void interceptorsRunOncePerCallInDubbosOrder(Mode mode, boolean fails, String stop, String events)
      throws IOException {
    Fleet fleet = fleetWith(DUBBO + "cluster.interceptor.ClusterInterceptor", "a=A", "b=B");
    FakeProvider provider = fleet.provider();
    if (fails) {
      provider.breaks();
    }

    fleet
        .reference("reference.interceptor=a,b", "mock=return null")
        .call(mode, fleet.get().withAttachment("stop", stop));

    assertThat(String.join(" ", EVENTS)).isEqualTo(events);
  }

  abstract static class Named implements Filter {
    @Override
    public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
      EVENTS.add(getClass().getSimpleName());
      return next.invokeAsync(invocation);
    }
  }

  static final class Y extends Named {}

  static final class Z extends Named {}

  @Activate(order = 2)
  static final class Late extends Named {}

  @Activate(order = 1, group = "consumer")
  static final class Early extends Named {}

  @Activate(group = "provider")
  static final class Serving extends Named {}

  @Activate({"audit", "mode:strict"})
  static final class Audit extends Named {}

  @Activate(onClass = "com.example.Absent")
  static final class Needy extends Named {}

  static final class Once extends Named implements ClusterFilter {}

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mode=lax                        | Early Late
          get.audit=true                  | Audit Early Late
          mode=strict                     | Audit Early Late
          audit=false                     | Early Late
          reference.filter=z,y            | Early Late Z Y
          reference.filter=z,default,y    | Z Early Late Y
          reference.filter=-early,-absent | Late
          reference.filter=-default,late  | Late
          """)
  void filtersApplyAsActivatedAndInWrittenOrder(String setting, String order) throws IOException {
    Fleet fleet =
        fleetWith(
            DUBBO + "Filter",
            "y=Y",
            "z=Z",
            "late=Late",
            "early=Early",
            "serving=Serving",
            "audit=Audit",
            "needy=Needy");
    fleet.provider();

    fleet.reference(setting).get(Mode.ASYNC);

    assertThat(String.join(" ", EVENTS)).isEqualTo(order);
  }

  @BothWays
  void aFilterRunsPerAttemptAndAClusterFilterPerCall(Mode mode) throws IOException {
    Fleet fleet = fleetWith("META-INF/covey/io.covey.rpc.Filter", "y=Y", "once=Once");
    fleet.provider().breaks();

    fleet.reference("reference.filter=y,once").failure(mode);

    assertThat(EVENTS).containsExactly("Once", "Y", "Y", "Y");
  }

  @Test
  void aFilterThatCannotLoadStopsStartUpUnlessItIsLeftOut() throws IOException {
    Fleet fleet = fleetWith(DUBBO + "Filter", "y=Y", "guard=Gone");
    fleet.provider();

    assertThatThrownBy(fleet::reference)
        .hasMessageContainingAll(
            "org.apache.dubbo.rpc.Filter line 2", "ClassNotFoundException", "-guard");
    assertThat(fleet.reference("reference.filter=-guard").reached()).isEqualTo("P1");
    assertThatThrownBy(() -> fleet.reference("reference.filter=-guard,x"))
        .hasMessageContaining("one of guard, y");
  }

  static final class NotFirst implements Router {
    @Override
    public <T> List<Invoker<T>> route(List<Invoker<T>> invokers, URL url, Invocation invocation) {
      return invokers.subList(1, invokers.size());
    }
  }

  @Test
  void aUsersRouterNarrowsAfterTheBuiltInOnes() throws IOException {
    Fleet fleet = fleetWith(DUBBO + "cluster.Router", "skip=NotFirst");
    fleet.provider("dubbo.tag=gray");
    fleet.providers(2);
    Fleet.Reference reference = fleet.reference("router=skip");

    assertThat(reference.reached()).isEqualTo("P3");
    assertThat(reference.failure(Mode.ASYNC, fleet.get().withAttachment("dubbo.tag", "gray")))
        .hasMessageEndingWith("NotFirst removed 192.0.2.1:20880");
  }

  static final class Last implements LoadBalance {
    @Override
    public <T> Invoker<T> select(List<Invoker<T>> invokers, URL url, Invocation invocation) {
      return invokers.get(invokers.size() - 1);
    }
  }

  public static final class Counting implements LoadBalance {
    private final LoadBalance inner;

    public Counting(LoadBalance inner) {
      this.inner = inner;
    }

    @Override
    public <T> Invoker<T> select(List<Invoker<T>> invokers, URL url, Invocation invocation) {
      EVENTS.add("among " + invokers.size());
      return inner.select(new ArrayList<>(invokers), url, invocation);
    }
  }

  @BothWays
  void aUsersBalancerIsAskedAgainWithFewerAndAWrapperWrapsAll(Mode mode) throws IOException {
    Fleet fleet = fleetWith(DUBBO + "cluster.LoadBalance", "last=Last", "counting=Counting");
    fleet.providers(3).get(2).breaks();

    assertThat(fleet.reference("loadbalance=last").get(mode)).isEqualTo("P2");
    assertThat(fleet.reference("loadbalance=roundrobin").get(mode)).isEqualTo("P1");
    assertThat(EVENTS).containsExactly("among 3", "among 3", "among 2", "among 3");
  }

  static final class Words implements Merger<String> {
    @Override
    public String merge(String... items) {
      return String.join("+", items);
    }
  }

  @BothWays
  void aUsersMergerIsFoundByNameOrType(Mode mode) throws IOException {
    Fleet fleet = fleetWith(DUBBO + "cluster.Merger", "words=Words");
    fleet.provider("group=a");
    fleet.provider("group=b");

    assertThat(fleet.reference("group=*", "get.merger=words").get(mode)).isEqualTo("P1+P2");
    assertThat(fleet.reference("group=*", "merger=true").get(mode)).isEqualTo("P1+P2");
  }

  static final class West implements ZoneDetector {
    @Override
    public String getZoneOfCurrentRequest(Invocation invocation) {
      return "west";
    }

    @Override
    public String isZoneForcingEnabled(Invocation invocation, String zone) {
      return "false";
    }
  }

  @Test
  void aZoneDetectorGivesCallsTheirZone() throws IOException {
    Fleet fleet = fleetWith("META-INF/services/io.covey.cluster.ZoneDetector", "default=West");
    FakeRegistry west = fleet.newRegistry("memory://west?zone=west");
    fleet.provider();
    fleet.provider(west);

    assertThat(fleet.reference(List.of(fleet.registry, west)).reached()).isEqualTo("P2");
  }
}
