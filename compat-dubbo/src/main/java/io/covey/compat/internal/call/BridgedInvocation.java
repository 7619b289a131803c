package io.covey.compat.internal.call;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.Attachments;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.MethodDescriptor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.InvokeMode;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.service.GenericService;
import org.jspecify.annotations.Nullable;

/** One of Covey's calls, as an invocation that Dubbo's extensions can change. */
public final class BridgedInvocation extends RpcInvocation {
  private static final long serialVersionUID = 1;

  private final transient io.covey.rpc.Invocation origin;
  private final transient CallFacts facts;
  private final transient Invoker<?> firstInvoker;
  private transient Waiting forProviders = Waiting.AT_ONCE;

  public BridgedInvocation(io.covey.rpc.Invocation origin, Invoker<?> invoker) {
    this.origin = origin;
    this.facts = CallFacts.of(origin);
    this.firstInvoker = invoker;
    boolean genericCaller = origin.method().isGeneric() && origin.getRemoteAddress() == null;
    setServiceName(genericCaller ? GenericService.class.getName() : origin.getServiceName());
    setMethodName(origin.method().name());
    setParameterTypes(origin.method().parameterTypes().toArray(Class<?>[]::new));
    setArguments(origin.arguments().values().clone());
    setObjectAttachments(new HashMap<>(origin.attachments()));
    setInvoker(invoker);
    facts.shownAs(this);
  }

  @Override
  public @Nullable String getTargetServiceUniqueName() {
    return firstInvoker.getUrl().getServiceKey();
  }

  @Override
  public @Nullable InvokeMode getInvokeMode() {
    return facts.mode(origin);
  }

  @Override
  public Map<Object, Object> getAttributes() {
    return facts.attributes();
  }

  /** Says how the providers that are called with it wait. */
  public BridgedInvocation waiting(Waiting how) {
    forProviders = how;
    return this;
  }

  public static Waiting waitingOf(Invocation invocation) {
    return invocation instanceof BridgedInvocation own ? own.forProviders : Waiting.AT_ONCE;
  }

  /** The call that an invocation, or the one that it is a copy of, stands for. */
  private static Optional<io.covey.rpc.Invocation> originOf(Invocation invocation) {
    Invocation shown =
        !(invocation instanceof BridgedInvocation)
                && invocation.get(CallFacts.class) instanceof CallFacts facts
            ? facts.invocation()
            : invocation;
    return shown instanceof BridgedInvocation own ? Optional.of(own.origin) : Optional.empty();
  }

  public static Optional<MethodDescriptor> methodOf(Invocation invocation) {
    return originOf(invocation).map(call -> methodOf(invocation, call));
  }

  private static @Nullable MethodDescriptor methodOf(
      Invocation invocation, io.covey.rpc.Invocation origin) {
    MethodDescriptor own = origin.method();
    List<Class<?>> types = Arrays.asList(invocation.getParameterTypes());
    return own.name().equals(invocation.getMethodName()) && own.parameterTypes().equals(types)
        ? own
        : origin
            .scope()
            .service()
            .find(
                invocation.getMethodName(),
                types.stream().map(Class::descriptorString).collect(Collectors.joining()));
  }

  /** The call as an extension has left it. */
  public static io.covey.rpc.Invocation toCovey(Invocation invocation) {
    return toCovey(
        invocation,
        originOf(invocation)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "Expected the invocation that was passed in, or a copy of it, but got "
                            + invocation)));
  }

  /** The same, for an invocation that may have been made from scratch. */
  static io.covey.rpc.Invocation toCovey(Invocation invocation, io.covey.rpc.Invocation origin) {
    MethodDescriptor method = methodOf(invocation, origin);
    if (method == null) {
      throw new RpcException(
          RpcException.METHOD_NOT_FOUND,
          origin.getServiceName() + " has no method for " + invocation);
    }
    @Nullable Object[] values = invocation.getArguments();
    // Arguments that stay the same keep the bytes that were encoded for an earlier attempt.
    io.covey.rpc.Invocation call =
        method == origin.method() && areSame(values, origin.arguments().values())
            ? origin
            : origin.calling(new Arguments(method, values.clone()));
    return call.withAllAttachments(
        Attachments.merge(origin.attachments(), changesOf(invocation, origin)));
  }

  private static Map<String, ?> changesOf(Invocation invocation, io.covey.rpc.Invocation origin) {
    return Attachments.difference(origin.attachments(), invocation.getObjectAttachments());
  }

  /**
   * Lets the attachments that a router or a balancer has set, which pass no call on, go with the
   * call.
   */
  public void keepAttachments() {
    CallContext context = CallContext.current();
    if (context.call() != null) {
      context.changeOutgoing(changesOf(this, origin));
    }
  }

  private static boolean areSame(@Nullable Object[] one, @Nullable Object[] other) {
    return one.length == other.length
        && IntStream.range(0, one.length).allMatch(i -> one[i] == other[i]);
  }
}
