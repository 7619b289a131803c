package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.Invoker;
import io.covey.rpc.RpcContext;
import io.covey.rpc.URL;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a consumer's extensions see of {@link RpcContext}, and what they can change through it. */
class ConsumerContextTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  /** Runs a scenario for each place of an extension, in each style of call. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("placesAndStyles")
  @interface Everywhere {}

  static Stream<Arguments> placesAndStyles() {
    return Stream.of(Script.Place.values())
        .flatMap(place -> Stream.of(Style.values()).map(style -> Arguments.of(place, style)));
  }

  /** Answers with the attachment that the argument names. */
  private String mirror() {
    return fleet
        .unlistedProvider(key -> RpcContext.getServerAttachment().getAttachment(key))
        .getAddress();
  }

  private ReferenceBuilder<Greeter> reference(Script script) {
    return Fleet.reference(fleet.own(script.application("web"))).url(mirror());
  }

  private static void set(String key, String value) {
    RpcContext.getContext().setAttachment(key, value);
  }

  @Everywhere
  void whatAnExtensionSetsGoesWithItsOwnCallAndNoOther(Script.Place place, Style style) {
    var user = new AtomicReference<String>();
    Script identify =
        Script.before(
            () -> {
              if (user.get() != null) {
                set("user", user.get());
              }
            });
    Greeter greeter = place.on(reference(identify)).get();
    Greeter other = reference(identify).get();

    var seen = new ArrayList<String>();
    for (String name : Arrays.asList("ann", "bob", null, "cy")) {
      user.set(name);
      seen.add(style.greet(greeter, "user"));
    }
    seen.add(style.greet(other, "user"));

    assertThat(seen).containsExactly("ann", "bob", null, "cy", null);
  }

  @Everywhere
  void anExtensionReadsAndRemovesWhatTheCallerSet(Script.Place place, Style style) {
    var read = new AtomicReference<String>();
    Script script =
        Script.before(
            () -> {
              read.set(
                  RpcContext.getContext().getAttachment("hop")
                      + RpcContext.getClientAttachment().getAttachments());
              RpcContext.getContext().removeAttachment("hop");
            });
    Greeter greeter = place.on(reference(script)).get();

    set("hop", "1");

    assertThat(style.greet(greeter, "hop")).isNull();
    assertThat(read).hasValue("1{hop=1}");
  }

  @Everywhere
  void nothingStaysOnTheThreadWhenAnExtensionThrowsOrSetsTooLate(Script.Place place, Style style) {
    Script script =
        (next, invocation) -> {
          if ("throw".equals(invocation.getArguments()[0])) {
            set("user", "ann");
            throw new IllegalStateException("refused");
          }
          return next.invokeAsync(invocation).whenComplete((result, failure) -> set("user", "bob"));
        };
    Greeter greeter = place.on(reference(script)).get();

    assertThatThrownBy(() -> style.greet(greeter, "throw")).hasMessageContaining("refused");
    assertThat(style.greet(greeter, "user")).isNull();
    assertThat(style.greet(greeter, "user")).isNull();
    assertThat(RpcContext.getContext().getAttachments()).isEmpty();
  }

  @Everywhere
  void anExtensionThatGoesOnInAnotherThreadSendsWhatItSetThere(Script.Place place, Style style) {
    Executor elsewhere = task -> new Thread(task).start();
    Script script =
        (next, invocation) ->
            CompletableFuture.completedFuture("ann")
                .thenComposeAsync(
                    user -> {
                      set("user", user);
                      return next.invokeAsync(invocation);
                    },
                    elsewhere);

    assertThat(style.greet(place.on(reference(script)).get(), "user")).isEqualTo("ann");
  }

  @Everywhere
  void anExtensionIsOnTheConsumersSideEvenInANestedCall(Script.Place place, Style style) {
    var seen = new AtomicReference<List<Object>>();
    Script script =
        (next, invocation) -> {
          RpcContext context = RpcContext.getContext();
          seen.set(
              List.of(
                  context.isProviderSide(),
                  context.isConsumerSide(),
                  next.getUrl().getParameter("side"),
                  next.getUrl().getParameter("application")));
          return next.invokeAsync(invocation);
        };
    Greeter inner = place.on(reference(script)).get();
    URL outer =
        fleet.unlistedProvider(
            name -> style.greet(inner, name) + " " + RpcContext.getContext().isProviderSide());

    assertThat(fleet.direct(Greeter.class, outer).get().greet("none")).isEqualTo("null true");
    assertThat(seen).hasValue(List.of(false, true, "consumer", "web"));
  }

  @ParameterizedTest
  @EnumSource
  void theCallerLearnsWhichProviderAnswered(Style style) {
    URL provider =
        fleet.unlistedProvider(
            name -> String.valueOf(RpcContext.getContext().getRemoteAddress().getPort()));

    String callersPort = style.greet(fleet.direct(Greeter.class, provider).get(), "Ann");

    RpcContext context = RpcContext.getContext();
    assertThat(context.isConsumerSide()).isTrue();
    assertThat(context.getRemoteHost()).isEqualTo(Fleet.HOST);
    assertThat(context.getRemoteAddress().getPort()).isEqualTo(provider.getPort());
    assertThat(context.getLocalAddress().getPort()).asString().isEqualTo(callersPort);
  }

  @Test
  void theFutureOfTheLastCallOutlastsATagsScope() {
    Greeter greeter =
        fleet
            .direct(Greeter.class, fleet.unlistedProvider(name -> name))
            .parameter("async", "true")
            .get();
    greeter.greet("earlier");

    try (var lane = RpcContext.withTag("canary")) {
      greeter.greet("last");
    }

    assertThat(RpcContext.getServiceContext().<String>getCompletableFuture())
        .succeedsWithin(Fleet.PATIENCE)
        .isEqualTo("last");
  }

  /** Signs each call, and answers one name itself. */
  public static class SigningStub implements Greeter {
    private final Greeter remote;

    public SigningStub(Greeter remote) {
      this.remote = remote;
    }

    @Override
    public String greet(String name) {
      set("stub", RpcContext.getContext().getAttachment("user") + " signed");
      if (name.equals("throw")) {
        throw new IllegalArgumentException(name);
      }
      // A stub may call its own methods on the way.
      return name.equals("cached") || greetLater("cached") == null ? "cached" : remote.greet(name);
    }

    @Override
    public CompletableFuture<String> greetLater(String name) {
      return name.equals("cached")
          ? CompletableFuture.completedFuture(name)
          : CompletableFuture.completedFuture(greet(name));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aStubSharesItsCallsContextAndLeavesNothingBehind(Style style) {
    Greeter greeter = reference(Invoker::invokeAsync).stub(SigningStub.class).get();
    assertThat(greeter).isInstanceOf(SigningStub.class);

    set("user", "ann");
    assertThat(style.greet(greeter, "stub")).isEqualTo("ann signed");

    set("user", "bob");
    assertThat(style.greet(greeter, "cached")).isEqualTo("cached");
    assertThat(RpcContext.getContext().getAttachments()).isEmpty();

    set("user", "cy");
    assertThatThrownBy(() -> style.greet(greeter, "throw")).hasMessage("throw");
    assertThat(style.greet(greeter, "user")).isNull();
  }

  @Everywhere
  void whatARejectedCallLeftOnAFiltersOwnThreadStaysOutOfTheNext(Script.Place place, Style style) {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    fleet.own(pool::shutdown);
    Script script =
        (next, invocation) ->
            CompletableFuture.supplyAsync(
                    () -> {
                      if ("denied".equals(invocation.getArguments()[0])) {
                        set("user", "ann");
                        throw new IllegalStateException("denied");
                      }
                      return next.invokeAsync(invocation);
                    },
                    pool)
                .thenCompose(call -> call);
    Greeter greeter = place.on(reference(script)).get();

    assertThatThrownBy(() -> style.greet(greeter, "denied")).hasMessageContaining("denied");
    assertThat(style.greet(greeter, "user")).isNull();
  }

  @Test
  void callsWhoseFilterWaitsForOneSharedCallKeepTheirOwnContexts() {
    try (var gate = new Gate()) {
      CompletableFuture<String> token =
          fleet
              .direct(Greeter.class, fleet.unlistedProvider(gate::pass))
              .get()
              .greetLater("token of ");
      Script script =
          (next, invocation) ->
              token.thenCompose(
                  prefix -> {
                    set("auth", prefix + RpcContext.getContext().getAttachment("user"));
                    return next.invokeAsync(invocation);
                  });
      Greeter greeter = reference(script).filters("scripted").get();
      var calls = new ArrayList<CompletableFuture<String>>();
      for (String user : List.of("ann", "bob")) {
        set("user", user);
        calls.add(greeter.greetLater("auth"));
      }

      gate.open();

      assertThat(calls)
          .map(CompletableFuture::join)
          .containsExactly("token of ann", "token of bob");
    }
  }
}
