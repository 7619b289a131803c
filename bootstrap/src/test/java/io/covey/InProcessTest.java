package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.RpcContext;
import io.covey.rpc.ServiceContext;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A call that stays in its application behaves as one over the network does. */
class InProcessTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  interface Shelf {
    List<String> stock(List<String> items, Runnable unserializable);

    CompletableFuture<List<String>> stockLater(List<String> items, Runnable unserializable);
  }

  private static final class KeepingShelf implements Shelf {
    List<String> kept;

    @Override
    public List<String> stock(List<String> items, Runnable unserializable) {
      if (unserializable != null) {
        unserializable.run();
      }
      items.add("added by the service");
      kept = items;
      return items;
    }

    @Override
    public CompletableFuture<List<String>> stockLater(List<String> items, Runnable unserializable) {
      return CompletableFuture.completedFuture(stock(items, unserializable));
    }
  }

  private <T> ReferenceBuilder<T> local(Class<T> type, T implementation) {
    Covey covey = fleet.own(Fleet.builder("shop").build());
    covey
        .service(type, implementation)
        .parameter("scope", "local")
        .parameter("executes", "2")
        .export();
    return covey.reference(type);
  }

  @ParameterizedTest
  @CsvSource({"BLOCKING, false", "BLOCKING, true", "FUTURE, false", "FUTURE, true"})
  void eachSideHasItsOwnObjectsButForWhatCannotBeSerialized(Style style, boolean withLambda) {
    var service = new KeepingShelf();
    Shelf shelf = local(Shelf.class, service).get();
    var items = new ArrayList<>(List.of("tea"));
    var ran = new AtomicBoolean();
    Runnable lambda = withLambda ? () -> ran.set(true) : null;

    List<String> result =
        style == Style.BLOCKING
            ? shelf.stock(items, lambda)
            : shelf.stockLater(items, lambda).join();

    assertThat(items).containsExactly("tea");
    assertThat(result).containsExactly("tea", "added by the service").isNotSameAs(service.kept);
    assertThat(ran.get()).isEqualTo(withLambda);
  }

  @Test
  void withAsyncTheCallerDoesNotWait() {
    try (var gate = new Gate()) {
      Greeter greeter =
          local(
                  Greeter.class,
                  Greeter.of(name -> gate.pass(RpcContext.getContext().getAttachment("user"))))
              .parameter("async", "true")
              .get();

      RpcContext.getContext().setAttachment("user", "ann");
      assertThat(greeter.greet("Ann")).isNull();
      CompletableFuture<String> answer = RpcContext.getServiceContext().getCompletableFuture();
      gate.open();

      assertThat(answer).succeedsWithin(Fleet.PATIENCE).isEqualTo("ann");
    }
  }

  @ParameterizedTest
  @EnumSource
  void bothSidesHaveAnAddress(Style style) {
    Greeter greeter =
        local(
                Greeter.class,
                Greeter.of(
                    name -> {
                      ServiceContext context = RpcContext.getServiceContext();
                      return context.getRemoteApplicationName() + " at " + context.getRemoteHost();
                    }))
            .get();

    assertThat(style.greet(greeter, "Ann")).isEqualTo("shop at 127.0.0.1");
    assertThat(RpcContext.getServiceContext().getRemoteHost()).isEqualTo("127.0.0.1");
    assertThat(RpcContext.getServiceContext().isProviderSide()).isFalse();
  }

  @Test
  void cancelledCallsFreeTheirSlots() {
    Greeter greeter =
        local(
                Greeter.class,
                Greeter.later(
                    name ->
                        name.isEmpty()
                            ? new CompletableFuture<>()
                            : CompletableFuture.completedFuture(name)))
            .get();

    greeter.greetLater("").cancel(false);
    greeter.greetLater("").cancel(false);

    assertThat(greeter.greetLater("Ann")).isCompletedWithValue("Ann");
  }

  interface Names {
    boolean knows(NavigableSet<String> names, String name);
  }

  @Test
  void aComparatorIsNotLost() {
    var names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.add("Ann");
    assertThat(local(Names.class, NavigableSet::contains).get().knows(names, "ANN")).isTrue();
  }
}
