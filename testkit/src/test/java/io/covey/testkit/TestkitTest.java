package io.covey.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.Router;
import io.covey.cluster.strategy.AbstractCluster;
import io.covey.cluster.strategy.AbstractClusterInvoker;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kit, used as a user would: through the public API alone. */
class TestkitTest {
  interface Greeter {
    String greet(String name);
  }

  interface Slow {
    CompletableFuture<String> later();
  }

  interface Overloaded {
    void take(int number);

    void take(String text);

    void take(CharSequence text);
  }

  private final Invocation call = Invocations.of(Greeter.class, "greet", "Ann");
  private final FakeProvider<Greeter> north =
      FakeProvider.of(Greeter.class, "north:1?region=north", name -> "north " + name);
  private final FakeProvider<Greeter> south =
      FakeProvider.of(Greeter.class, "south:1?region=south", name -> "south " + name);

  @Test
  void whatAFilterSetsEitherWayReachesTheProviderAndItsImplementation() {
    Filter explicit =
        (next, invocation) -> next.invokeAsync(invocation.withAttachment("tenant", "blue"));
    Filter throughTheContext =
        (next, invocation) -> {
          RpcContext.getClientAttachment().setAttachment("user", "ann");
          return next.invokeAsync(invocation);
        };
    var provider =
        FakeProvider.of(
            Greeter.class, "a:1", name -> RpcContext.getServerAttachment().getAttachment("user"));

    Result result = provider.behind(explicit, throughTheContext).invoke(call);

    assertThat(result.getValue()).isEqualTo("ann");
    assertThat(provider.calls())
        .singleElement()
        .extracting(Invocation::getAttachments)
        .isEqualTo(Map.of("tenant", "blue", "user", "ann"));
    assertThat(RpcContext.getClientAttachment().getAttachment("user")).isNull();
  }

  @Test
  void anExceptionIsAResultAndAFailureIsThrown() {
    var provider =
        FakeProvider.of(
            Greeter.class,
            "a:1",
            name -> {
              throw new IllegalStateException("closed");
            });

    assertThat(provider.invoke(call).getException()).hasMessage("closed");
    assertThatThrownBy(() -> provider.fail(FailureKind.REFUSED).invoke(call))
        .isInstanceOfSatisfying(
            RpcException.class, e -> assertThat(e.getKind()).isEqualTo(FailureKind.REFUSED));
  }

  @Test
  void aRouterSeesTheLabelsOfTheProviders() {
    Router byRegion =
        new Router() {
          @Override
          public <T> List<Invoker<T>> route(
              List<Invoker<T>> invokers, URL url, Invocation invocation) {
            return invokers.stream()
                .filter(
                    one ->
                        one.getUrl()
                            .getParameter("region", "")
                            .equals(invocation.getAttachment("region")))
                .toList();
          }
        };

    assertThat(
            byRegion.route(
                List.of(north, south),
                URL.valueOf("consumer://web"),
                call.withAttachment("region", "south")))
        .containsExactly(south);
  }

  static final class Twice extends AbstractCluster {
    @Override
    protected <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
      return new AbstractClusterInvoker<>(directory) {
        @Override
        protected Result doInvoke(
            Invocation call, List<Invoker<T>> invokers, LoadBalance balancer) {
          Invoker<T> first = select(balancer, call, invokers, List.of());
          try {
            return first.invoke(call);
          } catch (RpcException e) {
            return select(balancer, call, invokers, List.of(first)).invoke(call);
          }
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStrategyMeetsAFailingProvider(boolean blocking) {
    north.fail(FailureKind.OUTCOME_UNKNOWN);
    Invoker<Greeter> twice =
        new Twice()
            .join(FakeDirectory.of(List.of(north, south), Map.of("loadbalance", "roundrobin")));

    for (int i = 0; i < 2; i++) {
      assertThat((blocking ? twice.invoke(call) : twice.invokeAsync(call).join()).getValue())
          .isEqualTo("south Ann");
    }

    assertThat(north.calls()).isNotEmpty();
    assertThat(south.calls()).hasSize(2);
  }

  @Test
  void aDisconnectedProviderIsPassedOverUntilItRecovers() {
    Invoker<Greeter> twice =
        new Twice()
            .join(
                FakeDirectory.of(
                    List.of(north.disconnect(), south), Map.of("loadbalance", "roundrobin")));
    twice.invoke(call);
    assertThat(north.calls()).isEmpty();

    north.recover();
    south.disconnect();

    assertThat(twice.invoke(call).getValue()).isEqualTo("north Ann");
  }

  @Test
  void aFutureThatNeverCompletesTimesOut() {
    var silent = FakeProvider.of(Slow.class, "a:1", CompletableFuture::new);
    Invoker<Slow> twice =
        new Twice().join(FakeDirectory.of(List.of(silent), Map.of("timeout", "5")));

    assertThatThrownBy(() -> twice.invoke(Invocations.of(Slow.class, "later")))
        .isInstanceOfSatisfying(RpcException.class, e -> assertThat(e.isTimeout()).isTrue());
    assertThat(silent.calls()).hasSize(2);
  }

  @Test
  void overloadsAreToldApartByTheirArgumentsOrNamedExactly() throws Exception {
    assertThat(Invocations.of(Overloaded.class, "take", 7).getParameterTypes())
        .containsExactly(int.class);
    assertThatThrownBy(() -> Invocations.of(Overloaded.class, "take", "text"))
        .hasMessageContaining("pass the Method");
    assertThat(
            Invocations.of(
                    Overloaded.class, Overloaded.class.getMethod("take", String.class), "text")
                .getParameterTypes())
        .containsExactly(String.class);
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> Invocations.of(Greeter.class, "gret", "Ann"))
        .hasMessageContainingAll("gret", "[greet]");
    assertThatThrownBy(() -> FakeDirectory.of(List.of(north, north), Map.of()))
        .hasMessageContaining("an address of its own");
    assertThatThrownBy(() -> FakeDirectory.of(List.of(north), Map.of("timeout", "3s")))
        .isInstanceOf(ConfigurationException.class);
  }

  @Test
  void aProvidersFilterReadsWhatTheCallerSetAndAddsToTheReply() {
    Filter greeting =
        (next, invocation) -> {
          RpcContext.getServerResponseContext()
              .setAttachment("seen", RpcContext.getServerAttachment().getAttachment("user"));
          return next.invokeAsync(invocation);
        };
    RpcContext.getClientAttachment().setAttachment("user", "ann");

    Result result =
        north.filterRequests(greeting).invoke(Invocations.of(Greeter.class, "greet", "Ann"));

    assertThat(result.getValue()).isEqualTo("north Ann");
    assertThat(result.getAttachment("seen")).isEqualTo("ann");
    assertThat(RpcContext.getClientAttachment().getAttachment("user")).isNull();
  }
}
