package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.Invoker;
import io.covey.rpc.RpcContext;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A request's filters and its service share one {@link RpcContext}. */
class ProviderContextTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private Greeter serve(Script filter, UnaryOperator<String> answer) {
    Covey provider = fleet.own(filter.application("shop"));
    URL url =
        provider
            .service(Greeter.class, Greeter.of(answer))
            .filters("scripted")
            .parameter("threads", "1")
            .export()
            .urls()
            .get(0);
    return fleet.direct(Greeter.class, url).get();
  }

  @ParameterizedTest
  @EnumSource
  void aServiceReadsWhatAFilterSetAndTheNextRequestDoesNot(Style style) {
    Script identify =
        (next, invocation) -> {
          if (invocation.getArguments()[0] instanceof String name && !name.isEmpty()) {
            RpcContext.getContext().setAttachment("user", name);
          }
          return next.invokeAsync(invocation);
        };
    Greeter greeter = serve(identify, name -> RpcContext.getContext().getAttachment("user"));

    assertThat(style.greet(greeter, "ann")).isEqualTo("ann");
    assertThat(style.greet(greeter, "")).isNull();
  }

  @ParameterizedTest
  @CsvSource({"set, 1 2 3", "remove, null 2 null", "clear, null null null"})
  void nestedCallsCarryChangesToTheRequestsAttachments(String change, String seen) {
    Greeter inner =
        serve(Invoker::invokeAsync, key -> RpcContext.getServerAttachment().getAttachment(key));
    Greeter outer =
        serve(
            Invoker::invokeAsync,
            style -> {
              RpcContext request = RpcContext.getServerAttachment();
              switch (change) {
                case "set" -> request.setAttachment("c", "3");
                case "remove" -> request.removeAttachment("a");
                default -> request.clearAttachments();
              }
              return Stream.of("a", "b", "c")
                  .map(key -> Style.valueOf(style).greet(inner, key))
                  .collect(Collectors.joining(" "));
            });

    for (Style style : Style.values()) {
      RpcContext.getContext().setAttachments(Map.of("a", "1", "b", "2"));
      assertThat(style.greet(outer, style.name())).isEqualTo(seen);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFilterAddsToTheReplyBeforeAndAfterTheService(Style style) {
    Script script =
        (next, invocation) -> {
          RpcContext.getServerResponseContext().setAttachment("before", "1");
          return next.invokeAsync(invocation)
              .whenComplete(
                  (result, failure) -> RpcContext.getServerContext().setAttachment("after", "2"));
        };

    style.greet(serve(script, name -> name), "Ann");

    assertThat(RpcContext.getClientResponseContext().getAttachments())
        .containsEntry("before", "1")
        .containsEntry("after", "2");
  }

  @Test
  void requestsThatShareACachedCallKeepTheirOwnContexts() {
    try (var gate = new Gate()) {
      Greeter slow = serve(Invoker::invokeAsync, gate::pass);
      Greeter mirror =
          serve(Invoker::invokeAsync, key -> RpcContext.getServerAttachment().getAttachment(key));
      var cache = new ConcurrentHashMap<String, CompletableFuture<String>>();
      var waiting = new AtomicInteger();
      Greeter front =
          fleet
              .direct(
                  Greeter.class,
                  fleet.unlisted(
                      Greeter.class,
                      Greeter.later(
                          name -> {
                            var answer =
                                cache
                                    .computeIfAbsent("user", slow::greetLater)
                                    .thenCompose(mirror::greetLater);
                            waiting.incrementAndGet();
                            return answer;
                          })))
              .get();
      var calls = new ArrayList<CompletableFuture<String>>();
      for (String user : List.of("ann", "bob", "cy")) {
        RpcContext.getContext().setAttachment("user", user);
        calls.add(front.greetLater(""));
      }
      Fleet.await().until(() -> waiting.get() == 3);

      gate.open();

      assertThat(calls).map(CompletableFuture::join).containsExactly("ann", "bob", "cy");
    }
  }
}
