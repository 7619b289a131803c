package io.covey.bootstrap.internal.inprocess;

import io.covey.internal.call.AsyncMethods;
import io.covey.internal.call.Attachments;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.layer.BlockingCalls;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Takes one reference's calls to a service of its own application. Thread-safe. */
final class InProcessCaller {
  private final Map<String, Object> fromCaller;
  private final AsyncMethods async;
  private final BlockingCalls threads;
  private final Executor callbacks;

  InProcessCaller(URL consumer, Environment environment) {
    this.fromCaller = Map.of("remote.application", consumer.getParameter("application", ""));
    this.async = new AsyncMethods(consumer);
    this.threads = new BlockingCalls(environment, consumer.getServiceKey() + " in process");
    this.callbacks = environment.callbacks();
  }

  /** The service runs on the caller's thread, unless the method has {@code async="true"}. */
  CompletableFuture<Result> call(Invoker<?> service, Invocation call) {
    CallStep step = call.step();
    if (step != null) {
      step.record().attempted(SocketAddresses.IN_PROCESS);
    }
    if (call.method() == MethodDescriptor.ECHO) {
      return CompletableFuture.completedFuture(Result.of(call.getArguments()[0]));
    }
    Invocation request = requestOf(call);
    CompletableFuture<Result> served =
        async.includes(call)
            ? threads.run(call, () -> service.invokeAsync(request))
            : Futures.invoke(service, request);
    var outcome = new CallFuture();
    outcome.waitFor(
        served,
        (result, failure) ->
            outcome.settle(result == null ? null : Copies.ofResult(call, result), failure));
    return outcome;
  }

  private Invocation requestOf(Invocation call) {
    var scope =
        new CallScope(
            call.scope().service(), call.scope().codec(), callbacks, SocketAddresses.IN_PROCESS);
    Invocation request =
        new Invocation(
                scope, Copies.ofArguments(call), Attachments.merge(call.attachments(), fromCaller))
            .withDeadline(call.deadline());
    Object trace = call.trace();
    return trace == null ? request : request.withTrace(trace);
  }
}
