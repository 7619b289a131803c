package io.covey.rpc;

import static java.util.Objects.requireNonNull;

import io.covey.internal.Internal;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.Attachments;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallExecutor;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.text.Text;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call: a method, its arguments and its attachments. Immutable, so retries and forks can share
 * it; to change a call, pass on a copy made by a {@code with} method.
 *
 * <p>A call through {@link GenericService} shows the real method and its arguments, not {@code
 * $invoke}.
 */
public final class Invocation {
  private final CallScope scope;
  private final Arguments arguments;
  private final Map<String, Object> attachments;
  private final @Nullable CallExecutor executor;
  private final @Nullable AttemptOptions attempt;
  private final @Nullable Deadline deadline;
  private final @Nullable Object trace;
  private final @Nullable CallStep step;

  /**
   * Not API. Takes over the attachments, which nobody may change afterwards.
   *
   * @hidden
   */
  @Internal
  public Invocation(CallScope scope, Arguments arguments, Map<String, Object> attachments) {
    this(scope, arguments, attachments, null, null, null, null, null);
  }

  private Invocation(
      CallScope scope,
      Arguments arguments,
      Map<String, Object> attachments,
      @Nullable CallExecutor executor,
      @Nullable AttemptOptions attempt,
      @Nullable Deadline deadline,
      @Nullable Object trace,
      @Nullable CallStep step) {
    this.scope = scope;
    this.arguments = arguments;
    this.attachments = attachments;
    this.executor = executor;
    this.attempt = attempt;
    this.deadline = deadline;
    this.trace = trace;
    this.step = step;
  }

  /** The name of the service's interface. */
  public String getServiceName() {
    return scope.service().name();
  }

  public String getMethodName() {
    return method().isGeneric() && arguments.values()[0] instanceof String real
        ? real
        : method().name();
  }

  /** A copy of the declared parameter types; for a generic call, {@code Object} for each. */
  public Class<?>[] getParameterTypes() {
    List<Class<?>> types =
        method().isGeneric()
            ? Collections.nCopies(realArguments().length, Object.class)
            : method().parameterTypes();
    return types.toArray(Class<?>[]::new);
  }

  /** A copy of the argument array. The arguments themselves are the caller's: leave them alone. */
  public @Nullable Object[] getArguments() {
    return realArguments().clone();
  }

  private @Nullable Object[] realArguments() {
    return method().isGeneric() ? GenericCall.valuesOf(arguments.values()) : arguments.values();
  }

  /** What travels with the call; unmodifiable. */
  public Map<String, Object> getAttachments() {
    return Collections.unmodifiableMap(attachments);
  }

  public @Nullable Object getObjectAttachment(String key) {
    return attachments.get(key);
  }

  /** The attachment as text. */
  public @Nullable String getAttachment(String key) {
    return Objects.toString(attachments.get(key), null);
  }

  public String getAttachment(String key, String defaultValue) {
    return Objects.toString(attachments.get(key), defaultValue);
  }

  /** On a provider, where the call came from; null on a consumer. */
  public @Nullable InetSocketAddress getRemoteAddress() {
    SocketAddresses addresses = scope.addresses();
    return addresses == null ? null : addresses.remote();
  }

  /** A copy with the attachment set; null removes it. */
  public Invocation withAttachment(String key, @Nullable Object value) {
    var changed = Attachments.merge(attachments, Collections.singletonMap(key, value));
    return new Invocation(scope, arguments, changed, executor, attempt, deadline, trace, step);
  }

  /** A copy with other arguments for the same method. */
  public Invocation withArguments(@Nullable Object... values) {
    @Nullable Object[] sent =
        method().isGeneric()
            ? GenericCall.of(arguments.values()).with(values.clone()).packed()
            : values.clone();
    return calling(new Arguments(method(), sent));
  }

  /**
   * Not API. A copy for any method of the same service.
   *
   * @hidden
   */
  @Internal
  public Invocation calling(Arguments other) {
    return new Invocation(scope, other, attachments, executor, attempt, deadline, trace, step);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public CallScope scope() {
    return scope;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public MethodDescriptor method() {
    return arguments.method();
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Arguments arguments() {
    return arguments;
  }

  /**
   * Not API. Where a future of this call must be completed, if not by the thread that started it.
   *
   * @hidden
   */
  @Internal
  public CallExecutor executor() {
    return executor == null ? scope.callbacks()::execute : executor;
  }

  /**
   * Not API. Whether the current thread is the caller's and will wait for the result anyway.
   *
   * @hidden
   */
  @Internal
  public boolean mayBlock() {
    return executor != null && executor.mayBlock();
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Invocation runOn(@Nullable CallExecutor executor) {
    return new Invocation(scope, arguments, attachments, executor, attempt, deadline, trace, step);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public @Nullable Deadline deadline() {
    return deadline;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Invocation withDeadline(@Nullable Deadline deadline) {
    return new Invocation(scope, arguments, attachments, executor, attempt, deadline, trace, step);
  }

  /**
   * Not API. How to send this attempt. Only the way from a chosen provider to the wire has it.
   *
   * @hidden
   */
  @Internal
  public AttemptOptions attempt() {
    return requireNonNull(attempt, "no provider has been chosen for this call");
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Invocation asAttempt(AttemptOptions options) {
    return new Invocation(scope, arguments, attachments, executor, options, deadline, trace, step);
  }

  /**
   * Not API. What the tracer, if there is one, knows this call by. It is never sent.
   *
   * @hidden
   */
  @Internal
  public @Nullable Object trace() {
    return trace;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Invocation withTrace(Object trace) {
    return new Invocation(scope, arguments, attachments, executor, attempt, deadline, trace, step);
  }

  /**
   * Not API. The attachments themselves, which must not be changed.
   *
   * @hidden
   */
  @Internal
  public Map<String, Object> attachments() {
    return attachments;
  }

  /**
   * Not API. Takes over the map, which nobody may change afterwards.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings("ReferenceEquality") // Only saves a copy.
  public Invocation withAllAttachments(Map<String, Object> all) {
    return all == attachments
        ? this
        : new Invocation(scope, arguments, all, executor, attempt, deadline, trace, step);
  }

  /**
   * Not API. The step of the extension that was given this invocation.
   *
   * @hidden
   */
  @Internal
  public @Nullable CallStep step() {
    return step;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Invocation inStep(CallStep step) {
    return new Invocation(scope, arguments, attachments, executor, attempt, deadline, trace, step);
  }

  /**
   * Not API. Whether nobody wants a further attempt: the call was cancelled, or its caller
   * interrupted.
   *
   * @hidden
   */
  @Internal
  public boolean isAbandoned() {
    return step != null
        && (step.outcome().isAbandoned()
            || (mayBlock()
                && Thread.currentThread().isInterrupted()
                && step.record().stage() != CallRecord.Stage.NEW));
  }

  /**
   * Not API. Runs a later part of the call on its executor, in the context of its step.
   *
   * @hidden
   */
  @Internal
  public void resume(Runnable task) {
    CallStep own = step;
    executor().execute(own == null ? task : () -> own.resume(task));
  }

  /**
   * Not API. Runs the action, which must not block, if the call is cancelled.
   *
   * @hidden
   */
  @Internal
  public void onAbandon(Runnable action) {
    if (step != null) {
      step.outcome().onAbandon(action);
    }
  }

  /** {@code interface.method}; arguments and attachments may be secret and are left out. */
  @Override
  public String toString() {
    return getServiceName() + '.' + Text.printable(getMethodName());
  }
}
