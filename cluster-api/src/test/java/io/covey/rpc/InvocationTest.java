package io.covey.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.WaitingCaller;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

final class InvocationTest {
  private final Invocation call = Calls.greet("Ann", Map.of("tries", 2));

  @Test
  void namesItsMethodButNotItsArgumentsOrAttachments() {
    assertThat(call).hasToString("demo.Greeter.greet");
    assertThat(call.getParameterTypes()).containsExactly(CharSequence.class);
  }

  @Test
  void attachmentsReadAsObjectsOrText() {
    assertThat(call.getObjectAttachment("tries")).isEqualTo(2);
    assertThat(call.getAttachment("tries")).isEqualTo("2");
    assertThat(call.getAttachment("absent")).isNull();
    assertThat(call.getAttachment("absent", "default")).isEqualTo("default");
  }

  @Test
  void changesMakeCopies() {
    Object[] values = {"Bob"};
    Invocation changed =
        call.withAttachment("tenant", "blue").withAttachment("tries", null).withArguments(values);

    values[0] = "Eve";
    call.getArguments()[0] = "Eve";

    assertThat(changed.getAttachments()).isEqualTo(Map.of("tenant", "blue"));
    assertThat(changed.getArguments()).containsExactly("Bob");
    assertThat(call.getAttachments()).isEqualTo(Map.of("tries", 2)).isUnmodifiable();
    assertThat(call.getArguments()).containsExactly("Ann");
  }

  @Test
  void wrongNumberOfArgumentsIsRefused() {
    assertThatThrownBy(() -> call.withArguments("Ann", "Bob"))
        .hasMessageContainingAll("greet takes 1", "not 2");
  }

  @Test
  void retrySendsTheArgumentsAsTheyWereWhenFrozen() {
    var name = new StringBuilder("Ann");
    Invocation first = Calls.greet(name, Map.of());
    first.arguments().freeze(Calls.CODEC);

    name.append(" changed");

    Invocation retry = first.withAttachment("attempt", 2);
    assertThat(retry.arguments().encoded(Calls.CODEC)).asString(UTF_8).isEqualTo("[Ann]");
    assertThat(retry.withArguments("Bob").arguments().encoded(Calls.CODEC))
        .asString(UTF_8)
        .isEqualTo("[Bob]");
  }

  @Test
  void copiesKeepTheAttemptAndTheWaitingCaller() {
    var caller = new WaitingCaller(Runnable::run);
    var options = new AttemptOptions(100, false);

    Invocation copy =
        call.runOn(caller).asAttempt(options).withAttachment("a", 1).withArguments("Bob");

    assertThat(copy.attempt()).isEqualTo(options);
    assertThat(copy.executor()).isSameAs(caller);
    assertThat(call.executor()).isNotSameAs(caller);
    assertThatThrownBy(call::attempt).hasMessageContaining("no provider");
  }

  @Test
  void onlyTheWaitingCallersThreadMayBlock() {
    Invocation awaited = call.runOn(new WaitingCaller(Runnable::run));

    assertThat(awaited.mayBlock()).isTrue();
    assertThat(
            CompletableFuture.supplyAsync(awaited::mayBlock, task -> new Thread(task).start())
                .join())
        .isFalse();
    assertThat(call.mayBlock()).isFalse();
  }
}
