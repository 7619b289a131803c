package io.covey.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.call.CallContext;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class RpcContextTest {
  private final CallContext serving =
      CallContext.serving(
          Calls.greet(
              "Ann",
              Map.of("trace", "t1", "token", "sesame", "timeout", 5, "remote.application", "web")));
  private CallContext original;

  @BeforeEach
  void useAFreshContext() {
    original = CallContext.current().continuation().install();
  }

  @AfterEach
  void restoreTheContext() {
    original.install();
  }

  @Test
  void clientAttachmentsGoWithTheNextCallOnly() {
    RpcContext view = RpcContext.getClientAttachment();
    view.setAttachment("tenant", "blue").setAttachment("gone", 1).setAttachment("gone", null);

    Map<String, Object> first = beginCall();
    assertThat(beginCall()).isEmpty();
    view.setAttachment("tenant", "red");

    assertThat(first).isEqualTo(Map.of("tenant", "blue"));
    assertThat(beginCall()).isEqualTo(Map.of("tenant", "red"));
  }

  @Test
  void otherThreadsSeeNothing() {
    RpcContext.getClientAttachment().setAttachment("tenant", "blue");

    assertThat(
            CompletableFuture.supplyAsync(
                    RpcContextTest::beginCall, task -> new Thread(task).start())
                .join())
        .isEmpty();
  }

  @Test
  void lastReplyAndFutureLastUntilTheNextCall() {
    var future = new CompletableFuture<String>();
    CallContext.current().setLastReply(Map.of("took", 3));
    CallContext.current().setLastFuture(future);
    assertThat(RpcContext.getClientResponseContext().getAttachment("took")).isEqualTo("3");
    assertThat(RpcContext.getServiceContext().<String>getCompletableFuture()).isSameAs(future);

    beginCall();

    assertThat(RpcContext.getClientResponseContext().getObjectAttachments()).isEmpty();
    assertThat(RpcContext.getServiceContext().<String>getCompletableFuture()).isNull();
  }

  @Test
  void serviceSeesItsRequestButCannotChangeIt() {
    serving.install();

    assertThat(RpcContext.getServiceContext())
        .returns(true, ServiceContext::isProviderSide)
        .returns("greet", ServiceContext::getMethodName)
        .returns("192.0.2.1", ServiceContext::getRemoteHost)
        .returns("web", ServiceContext::getRemoteApplicationName);
    assertThat(RpcContext.getServerAttachment().getAttachment("trace")).isEqualTo("t1");
    assertThatThrownBy(() -> RpcContext.getServerAttachment().setAttachment("trace", "t2"))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void outsideARequestThereIsNothingToSeeOrLeak() {
    RpcContext.getServerResponseContext().setAttachment("stray", 1);

    assertThat(RpcContext.getServerResponseContext().getObjectAttachments()).isEmpty();
    assertThat(RpcContext.getServerAttachment().getObjectAttachments()).isEmpty();
    assertThat(RpcContext.getServiceContext())
        .returns(false, ServiceContext::isProviderSide)
        .returns(null, ServiceContext::getRemoteHost);
  }

  @Test
  void nestedCallsPassOnAllButWhatDescribesOneHop() {
    serving.install();

    assertThat(beginCall()).isEqualTo(Map.of("trace", "t1"));
    assertThat(beginCall()).isEqualTo(Map.of("trace", "t1"));
  }

  @Test
  void callsOwnAttachmentBeatsAScopedOneWhichBeatsTheRequests() {
    serving.withScoped(Map.of("trace", "scoped")).install();
    RpcContext.getClientAttachment().setAttachment("trace", "own");

    assertThat(beginCall()).containsEntry("trace", "own");
    assertThat(beginCall()).containsEntry("trace", "scoped");
  }

  @Test
  void continuationSharesTheReplyButNotTheNextCallsAttachments() {
    serving.install();
    RpcContext reply = RpcContext.getServerResponseContext();
    RpcContext.getClientAttachment().setAttachment("mine", 1);

    serving.continuation().install();
    RpcContext.getServerResponseContext().setAttachment("continued", 1);
    assertThat(beginCall()).containsOnlyKeys("trace");
    original.install();
    reply.setAttachment("kept", 2);

    assertThat(serving.reply()).containsOnlyKeys("continued", "kept");
  }

  @Test
  void runRestoresTheContextEvenIfTheTaskThrows() {
    CallContext before = CallContext.current();
    Runnable failing =
        () -> {
          throw new IllegalStateException(RpcContext.getServiceContext().getMethodName());
        };

    assertThatThrownBy(() -> serving.run(failing)).hasMessage("greet");
    assertThat(CallContext.current()).isSameAs(before);
  }

  private static Map<String, Object> beginCall() {
    return CallContext.current().beginCall();
  }
}
