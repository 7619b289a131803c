package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.RpcContext;
import io.covey.rpc.ServiceContext;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RpcContextTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private static String attachment(String key) {
    return RpcContext.getServerAttachment().getAttachment(key);
  }

  private static String replyWithRegion(String name) {
    RpcContext.getServerResponseContext().setAttachment("region", "east");
    return name;
  }

  private static String regionOfReply() {
    return RpcContext.getClientResponseContext().getAttachment("region");
  }

  @ParameterizedTest
  @EnumSource
  void anAttachmentGoesWithTheNextCallOnly(Style style) throws Exception {
    fleet.provider(RpcContextTest::attachment);
    Greeter greeter = fleet.reference().get();

    RpcContext.getClientAttachment().setAttachment("tenantId", "blue");

    assertThat(style.greet(greeter, "tenantId")).isEqualTo("blue");
    assertThat(style.greet(greeter, "tenantId")).isNull();
  }

  @Test
  void aBlockingCallerReadsTheReplysAttachments() throws Exception {
    fleet.provider(RpcContextTest::replyWithRegion);

    fleet.reference().get().greet("Ann");

    assertThat(regionOfReply()).isEqualTo("east");
  }

  @Test
  void aContinuationReadsTheReplysAttachments() throws Exception {
    try (var gate = new Gate()) {
      fleet.provider(name -> replyWithRegion(gate.pass(name)));

      var region = fleet.reference().get().greetLater("Ann").thenApply(name -> regionOfReply());
      gate.open();

      // Polled, as a thread that waits on a future may run the future's continuations itself.
      Fleet.await().until(region::isDone);
      assertThat(region).isCompletedWithValue("east");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aNestedCallForwardsAttachmentsButSpeaksForItself(Style style) throws Exception {
    String back =
        fleet
            .unlistedProvider(
                key ->
                    attachment(key)
                        + " via "
                        + RpcContext.getServiceContext().getRemoteApplicationName())
            .getAddress();
    Covey middle = fleet.start("middle");
    Greeter nested = Fleet.reference(middle).url(back).timeout(Duration.ofSeconds(45)).get();
    middle.service(Greeter.class, Greeter.of(key -> style.greet(nested, key))).export();
    Greeter greeter = fleet.reference().get();

    RpcContext.getClientAttachment().setAttachment("traceId", "t-1");

    assertThat(style.greet(greeter, "traceId")).isEqualTo("t-1 via middle");
    assertThat(style.greet(greeter, "traceId")).isEqualTo("null via middle");
    assertThat(style.greet(greeter, "timeout")).isEqualTo("45000 via middle");
  }

  @Test
  void aServiceSeesWhoCallsWhat() throws Exception {
    fleet.provider(
        name -> {
          ServiceContext call = RpcContext.getServiceContext();
          return String.join(
              " ", call.getRemoteApplicationName(), call.getRemoteHost(), call.getMethodName());
        });

    assertThat(fleet.reference().get().greet("Ann")).isEqualTo("consumer 127.0.0.1 greet");
    assertThat(RpcContext.getServiceContext().isProviderSide()).isFalse();
  }
}
