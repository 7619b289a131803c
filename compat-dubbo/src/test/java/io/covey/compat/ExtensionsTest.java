package io.covey.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.covey.Covey;
import io.covey.rpc.ConfigurationException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.Cluster;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.Router;
import org.apache.dubbo.rpc.cluster.RouterFactory;
import org.apache.dubbo.rpc.cluster.filter.ClusterFilter;
import org.apache.dubbo.rpc.cluster.loadbalance.RandomLoadBalance;
import org.apache.dubbo.rpc.cluster.router.AbstractRouter;
import org.apache.dubbo.rpc.cluster.support.FailoverCluster;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;

/** Dubbo's extensions among what only Covey has. */
class ExtensionsTest {
  private static final Queue<String> STEPS = new ConcurrentLinkedQueue<>();

  @RegisterExtension final Desks desks = new Desks();

  private final CompletableFuture<String> gate = new CompletableFuture<>();

  @AfterEach
  void open() {
    gate.complete("late");
    STEPS.clear();
  }

  @Test
  void aHedgeSetsOutAlthoughAFilterWrapsTheFirstAttemptOnTheCallersThread() {
    var threads = new CopyOnWriteArrayList<Thread>();
    desks.filter(
        (invoker, invocation) -> {
          threads.add(Thread.currentThread());
          return invoker.invoke(invocation);
        });
    var first = new AtomicBoolean(true);
    UnaryOperator<String> stallsOnce = question -> first.getAndSet(false) ? gate.join() : "hedged";
    Desk desk =
        desks
            .reference(
                desks.serve(new Desk.Clerk("north", stallsOnce)),
                desks.serve(new Desk.Clerk("south", stallsOnce)))
            .cluster("hedging")
            .parameter("hedge.delay", "50")
            .parameter("hedge.percent", "100")
            .filters("scripted")
            .get();

    assertThat(desk.ask("x")).isEqualTo("hedged");
    assertThat(threads).hasSize(2).startsWith(Thread.currentThread());
  }

  @Test
  void aFilterThatReadsTheResultOfAHedgedCallWaitsForIt() {
    desks.filter(
        (invoker, invocation) -> {
          Result result = invoker.invoke(invocation);
          result.setValue(result.getValue() + "!");
          return result;
        });

    assertThat(
            desks
                .reference(desks.serve(new Desk.Clerk("north")))
                .cluster("hedging")
                .filters("scripted")
                .get()
                .ask("x"))
        .isEqualTo("north!");
  }

  @Test
  void anInterruptEndsACallThatAFilterWaitsFor() {
    desks.filter(Invoker::invoke);
    Thread caller = Thread.currentThread();
    var clerk =
        new Desk.Clerk(
            "north",
            question -> {
              STEPS.add("asked");
              caller.interrupt();
              return gate.join();
            });
    Desk desk = desks.reference(desks.serve(clerk)).filters("scripted").get();

    assertThatThrownBy(() -> desk.ask("x")).isInstanceOf(RpcException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(STEPS).containsExactly("asked");
  }

  @Test
  void aFilterCanCallAnotherMethodWithACopyOfTheInvocation() {
    desks.filter(
        (invoker, invocation) -> {
          var copy = new RpcInvocation(invocation);
          copy.setMethodName("askLater");
          copy.setArguments(new Object[] {"other"});
          return invoker.invoke(copy);
        });
    var clerk =
        new Desk.Clerk(
            "north", question -> RpcContext.getContext().getMethodName() + ' ' + question);

    assertThat(desks.reference(desks.serve(clerk)).filters("scripted").get().ask("x"))
        .isEqualTo("askLater other");
  }

  @Activate(group = {"consumer", "provider"})
  public static class BothKinds implements Filter, ClusterFilter {
    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      STEPS.add("both on " + invoker.getUrl().getProtocol() + " as " + invoker.getUrl().getSide());
      return invoker.invoke(invocation);
    }
  }

  @io.covey.extension.Activate(group = "consumer", order = -1)
  public static class CoveysOwn implements io.covey.rpc.Filter {
    @Override
    public CompletableFuture<io.covey.rpc.Result> invokeAsync(
        io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation invocation) {
      STEPS.add("covey's");
      return next.invokeAsync(invocation);
    }
  }

  @Test
  void filtersOfBothApisAndOfBothKindsRunOnceOnEachSide() {
    desks.list(Filter.class.getName(), "both", BothKinds.class);
    desks.list(ClusterFilter.class.getName(), "both", BothKinds.class);
    desks.list(io.covey.rpc.Filter.class.getName(), "own", CoveysOwn.class);

    desks.reference(desks.serve(new Desk.Clerk("north"))).get().ask("x");

    assertThat(STEPS)
        .containsExactly("both on consumer as consumer", "covey's", "both on dubbo as provider");
  }

  public static class MyRandom extends RandomLoadBalance {
    @Override
    protected <T> Invoker<T> doSelect(List<Invoker<T>> invokers, URL url, Invocation invocation) {
      STEPS.add("my random");
      return super.doSelect(invokers, url, invocation);
    }
  }

  public static class MyFailover extends FailoverCluster {}

  @Test
  void aSubclassCanTakeTheNameOfTheBuiltInThatItExtends() {
    desks.list(LoadBalance.class.getName(), "random", MyRandom.class);
    desks.list(Cluster.class.getName(), "failover", MyFailover.class);

    assertThat(
            desks
                .reference(
                    desks.serve(new Desk.Clerk("north")), desks.serve(new Desk.Clerk("south")))
                .get()
                .ask("x"))
        .isIn("north", "south");
    assertThat(STEPS).containsExactly("my random");
  }

  @Activate
  public static class Nobody implements RouterFactory {
    @Override
    public Router getRouter(URL url) {
      return new AbstractRouter(url) {
        @Override
        public <T> List<Invoker<T>> route(
            List<Invoker<T>> invokers, URL url, Invocation invocation) {
          invokers.clear();
          return invokers;
        }

        @Override
        public void stop() {
          STEPS.add("stopped");
        }
      };
    }
  }

  @Test
  void aRouterIsNamedWhenItLeavesNobodyAndIsStoppedWithItsReference() {
    String address = desks.serve(new Desk.Clerk("north"));
    desks.list(RouterFactory.class.getName(), "nobody", Nobody.class);
    Covey caller = desks.application("caller");
    Desk desk = caller.reference(Desk.class).url(address).get();

    assertThatThrownBy(() -> desk.ask("x"))
        .isInstanceOf(RpcException.class)
        .hasMessageContaining(Nobody.class.getName());
    caller.closeReference(desk);
    assertThat(STEPS).containsExactly("stopped");
  }

  public static class Wrapping extends RandomLoadBalance {
    public Wrapping(LoadBalance wrapped) {}
  }

  @Test
  void aWrapperFailsStartUpByName() {
    desks.list(LoadBalance.class.getName(), "wrapping", Wrapping.class);

    assertThatThrownBy(() -> desks.serve(new Desk.Clerk("north")))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(Wrapping.class.getName(), "it wraps other extensions");
  }

  @Test
  void anExtensionPointThatCoveyLacksIsNamedInTheLog() {
    desks.list("org.apache.dubbo.rpc.ExporterListener", "mine", Object.class);
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.covey.compat");
    var events = new ListAppender<ILoggingEvent>();
    events.start();
    logger.addAppender(events);
    try {
      desks.application("north");
    } finally {
      logger.detachAppender(events);
    }

    assertThat(events.list).singleElement().asString().contains("ExporterListener will not run");
  }
}
