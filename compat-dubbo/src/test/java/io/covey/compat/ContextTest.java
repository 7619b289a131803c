package io.covey.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.dubbo.rpc.AsyncContext;
import org.apache.dubbo.rpc.RpcContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the bridge's context does beyond what Dubbo 3.3.7 can be compared with. */
class ContextTest {
  @RegisterExtension final Desks desks = new Desks();

  @Test
  void theLastCallIsStillKnownAfterIt() {
    String address = desks.serve(new Desk.Clerk("north"));
    desks.reference(address).get().ask("x");
    RpcContext context = RpcContext.getContext();

    assertThat(context.isConsumerSide()).isTrue();
    assertThat("dubbo://" + context.getRemoteAddressString()).isEqualTo(address);
    assertThat("dubbo://" + context.getUrl().getAddress()).isEqualTo(address);
    assertThat(context.getMethodName()).isEqualTo("ask");
    assertThat(context.getArguments()).containsExactly("x");
  }

  @Test
  void aServiceSeesItsOwnRequestAgainAfterANestedCall() {
    Desk behind = desks.reference(desks.serve(new Desk.Clerk("behind"))).get();
    var clerk =
        new Desk.Clerk(
            "front",
            question ->
                behind.names()
                    + RpcContext.getContext().getMethodName()
                    + RpcContext.getContext().getRemoteApplicationName());

    assertThat(desks.reference(desks.serve(clerk)).get().ask("x")).isEqualTo("[behind]askcaller");
  }

  @Test
  void aLateAnswerCarriesItsAttachmentsAndLeavesNothingOnItsThread() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try {
      var clerk =
          new Desk.Clerk(
              "north",
              question -> {
                AsyncContext async = RpcContext.startAsync();
                thread.execute(
                    () -> {
                      async.signalContextSwitch();
                      RpcContext.getServerContext().setAttachment("receipt", "r1");
                      async.write(RpcContext.getContext().getAttachment("user"));
                    });
                return null;
              });
      Desk desk = desks.reference(desks.serve(clerk)).get();
      RpcContext.getContext().setAttachment("user", "ann");

      assertThat(desk.ask("x")).isEqualTo("ann");
      assertThat(RpcContext.getServerContext().getAttachment("receipt")).isEqualTo("r1");
      assertThat(thread.submit(() -> Map.copyOf(RpcContext.getContext().getAttachments())).get())
          .isEmpty();
    } finally {
      thread.shutdown();
    }
  }

  @Test
  void aCallIsAnsweredOnlyOnce() {
    AsyncContext async = RpcContext.startAsync();
    async.write("first");

    assertThatThrownBy(() -> async.write("second")).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aOneWayCallDoesNotMakeTheCallsBehindItOneWay() {
    var answer = new CompletableFuture<String>();
    Desk behind = desks.reference(desks.serve(new Desk.Clerk("behind"))).get();
    Desk front =
        desks
            .reference(
                desks.serve(
                    new Desk.Clerk(
                        "front", question -> String.valueOf(answer.complete(behind.ask("x"))))))
            .get();

    RpcContext.getContext().asyncCall((Runnable) () -> front.ask("x"));

    assertThat(answer).succeedsWithin(Duration.ofSeconds(30)).isEqualTo("behind");
  }

  @Test
  void bothApisShowOneContext() {
    RpcContext.getContext().setAttachment("user", "ann");
    io.covey.rpc.RpcContext.getClientAttachment().setAttachment("level", "3");

    assertThat(RpcContext.getClientAttachment().getAttachments())
        .isEqualTo(io.covey.rpc.RpcContext.getClientAttachment().getAttachments())
        .containsOnlyKeys("user", "level");
  }
}
