package io.covey.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.CallStep;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class RpcContextTest {
  private final CallStep serving =
      CallStep.serving(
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
    CallRecord record = begin().step().record();
    record.setFuture(future);
    record.over(Result.empty().withAttachments(Map.of("took", 3)));
    assertThat(RpcContext.getClientResponseContext().getAttachment("took")).isEqualTo("3");
    assertThat(RpcContext.getServiceContext().<String>getCompletableFuture()).isSameAs(future);

    beginCall();

    assertThat(RpcContext.getClientResponseContext().getObjectAttachments()).isEmpty();
    assertThat(RpcContext.getServiceContext().<String>getCompletableFuture()).isNull();
  }

  @Test
  void aServiceSeesItsRequest() {
    serving.context().install();

    assertThat(RpcContext.getServiceContext())
        .returns(true, ServiceContext::isProviderSide)
        .returns(false, ServiceContext::isConsumerSide)
        .returns("greet", ServiceContext::getMethodName)
        .returns("192.0.2.1", ServiceContext::getRemoteHost)
        .returns("web", ServiceContext::getRemoteApplicationName);
    assertThat(RpcContext.getServerAttachment().getAttachment("trace")).isEqualTo("t1");
  }

  @Test
  void nestedCallsCarryWhatAServiceChangesInItsRequest() {
    serving.context().install();
    RpcContext request = RpcContext.getServerAttachment();

    request.setAttachment("trace", "t2").setAttachment("tenant", "blue");
    assertThat(beginCall()).isEqualTo(Map.of("trace", "t2", "tenant", "blue"));
    request.removeAttachment("trace");
    assertThat(beginCall()).isEqualTo(Map.of("tenant", "blue"));
    request.clearAttachments();
    assertThat(beginCall()).isEmpty();
  }

  @Test
  void theTextViewWritesThroughAndSetAttachmentsReplaces() {
    RpcContext context = RpcContext.getContext().setAttachment("number", 7);

    context.getAttachments().put("tenant", "blue");
    assertThat(context.getAttachments()).isEqualTo(Map.of("number", "7", "tenant", "blue"));
    context.setAttachments(context.getAttachments());
    context.getAttachments().remove("number");
    assertThat(context.getObjectAttachments()).isEqualTo(Map.of("tenant", "blue"));
    context.setAttachments(Map.of("user", "ann"));
    assertThat(beginCall()).isEqualTo(Map.of("user", "ann"));
  }

  @Test
  void removeContextForgetsWhatIsPendingAndWhatWouldBeForwarded() {
    serving.context().install();
    RpcContext.getContext().setAttachment("user", "ann");

    RpcContext.removeContext();

    assertThat(beginCall()).isEmpty();
  }

  @Test
  void outsideARequestThereIsNothingToSeeOrLeak() {
    RpcContext.getServerResponseContext().setAttachment("stray", 1);
    RpcContext.getServerAttachment().setAttachment("stray", 1);

    assertThat(RpcContext.getServerResponseContext().getObjectAttachments()).isEmpty();
    assertThat(RpcContext.getServerAttachment().getObjectAttachments()).isEmpty();
    assertThat(RpcContext.getServiceContext())
        .returns(false, ServiceContext::isProviderSide)
        .returns(null, ServiceContext::getRemoteHost);
  }

  @Test
  void nestedCallsPassOnAllButWhatDescribesOneHop() {
    serving.context().install();

    assertThat(beginCall()).isEqualTo(Map.of("trace", "t1"));
    assertThat(beginCall()).isEqualTo(Map.of("trace", "t1"));
  }

  @Test
  void callsOwnAttachmentBeatsAScopedOneWhichBeatsTheRequests() {
    serving.context().install();
    serving.context().addScoped(Map.of("trace", "scoped"));
    RpcContext.getClientAttachment().setAttachment("trace", "own");

    assertThat(beginCall()).containsEntry("trace", "own");
    assertThat(beginCall()).containsEntry("trace", "scoped");
  }

  @Test
  void continuationSharesTheReplyButNotTheNextCallsAttachments() {
    serving.context().install();
    RpcContext reply = RpcContext.getServerResponseContext();
    RpcContext.getClientAttachment().setAttachment("mine", 1);

    serving.context().continuation().install();
    RpcContext.getServerResponseContext().setAttachment("continued", 1);
    assertThat(beginCall()).containsOnlyKeys("trace");
    original.install();
    reply.setAttachment("kept", 2);

    assertThat(serving.context().served().reply().get()).containsOnlyKeys("continued", "kept");
  }

  @Test
  void runRestoresTheContextEvenIfTheTaskThrows() {
    CallContext before = CallContext.current();
    Runnable failing =
        () -> {
          throw new IllegalStateException(RpcContext.getServiceContext().getMethodName());
        };

    assertThatThrownBy(() -> serving.context().run(failing)).hasMessage("greet");
    assertThat(CallContext.current()).isSameAs(before);
  }

  private static Invocation begin() {
    Invocation sample = Calls.greet("Bob", Map.of());
    return CallContext.current().beginCall(sample.scope(), sample.arguments());
  }

  private static Map<String, Object> beginCall() {
    return begin().getAttachments();
  }
}
