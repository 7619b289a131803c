package io.covey.cluster.internal.limit;

import io.covey.cluster.fixture.FakeClock;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Shop;
import io.covey.cluster.internal.service.ServiceChain;
import io.covey.cluster.internal.service.ServiceLimits;
import io.covey.internal.call.Arrival;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.LateReplies;
import io.covey.internal.call.Refusal;
import io.covey.internal.extension.Extensions;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * A provider on the fake clock: 200 workers, and a resource of a few slots for which the calls of
 * {@code get} queue. Other methods take 2 ms. Like the wire, it reports replies that come too late.
 */
final class QueueingProvider {
  private static final int WORKERS = 200;
  private static final long WORKER_PATIENCE_NANOS = 500_000_000;

  /** How long a call holds a slot. */
  LongSupplier holdNanos;

  /** Time that a call spends besides, with no slot. */
  LongSupplier extraNanos = () -> 0;

  /** Whether a call may take a slot ahead of those that wait, as under an unfair lock. */
  BooleanSupplier jumpsTheQueue = () -> false;

  final ServiceLimits limits;
  long attempts;

  private final FakeClock clock;
  private final Kind kind;
  private final Invoker<Shop> service;
  private final Deque<Runnable> waitingForSlot = new ArrayDeque<>();
  private final Set<Runnable> waitingForWorker = new LinkedHashSet<>();
  private int freeSlots;
  private int freeWorkers = WORKERS;
  private long pausedUntil;

  enum Kind {
    /** Has no adaptive limit, and refuses a call for which no worker is free. */
    DUBBO,
    /** Has the real limit, and lets a call wait for a worker. */
    COVEY
  }

  QueueingProvider(
      Kind kind, FakeClock clock, FakeProvider listed, int slots, LongSupplier holdNanos) {
    this.kind = kind;
    this.clock = clock;
    this.freeSlots = slots;
    this.holdNanos = holdNanos;
    this.limits = new ServiceLimits("shop", clock);
    ClassLoader loader = getClass().getClassLoader();
    Invoker<Shop> plain = new Service(listed.url());
    this.service =
        kind == Kind.DUBBO
            ? plain
            : ServiceChain.around(plain, new Extensions(loader, name -> null), loader, limits);
    listed.servedBy(this::attempt);
  }

  /** Stops the whole process, as a collection does. */
  void pause(Duration time) {
    pausedUntil = clock.nanoTime() + time.toNanos();
  }

  private void after(long nanos, Runnable task) {
    clock.schedule(
        () -> {
          if (clock.nanoTime() < pausedUntil) {
            after(pausedUntil - clock.nanoTime(), task);
          } else {
            task.run();
          }
        },
        Duration.ofNanos(nanos));
  }

  private CompletableFuture<Result> attempt(Invocation attempt) {
    attempts++;
    long start = clock.nanoTime();
    long timeout = attempt.attempt().timeoutMillis() * 1_000_000L;
    LateReplies late = attempt.attempt().lateReplies();
    var seen = new CompletableFuture<Result>();
    var reply = new CompletableFuture<Result>();
    clock.schedule(
        () -> {
          if (!seen.isDone()) {
            if (late != null) {
              late.overdue();
              reply.whenComplete((result, failure) -> late.came(clock.nanoTime() - start, timeout));
            }
            seen.completeExceptionally(
                new RpcException(RpcException.TIMEOUT_EXCEPTION, "no answer"));
          }
        },
        Duration.ofNanos(timeout));
    reply.whenComplete(
        (result, failure) -> {
          if (failure == null) {
            seen.complete(result);
          } else {
            seen.completeExceptionally(failure);
          }
        });
    after(200_000, () -> arrive(attempt, new Arrival(clock.nanoTime(), timeout), reply));
    return seen;
  }

  private void arrive(Invocation attempt, Arrival arrival, CompletableFuture<Result> reply) {
    Runnable work = () -> work(attempt, arrival, reply);
    if (freeWorkers > 0) {
      work.run();
    } else if (kind == Kind.DUBBO) {
      reply.completeExceptionally(refusal("all workers are busy"));
    } else {
      waitingForWorker.add(work);
      after(
          WORKER_PATIENCE_NANOS,
          () -> {
            if (waitingForWorker.remove(work)) {
              reply.completeExceptionally(refusal("all workers are busy"));
            }
          });
    }
  }

  private void work(Invocation attempt, Arrival arrival, CompletableFuture<Result> reply) {
    freeWorkers--;
    CallScope sent = attempt.scope();
    var scope = new CallScope(sent.service(), sent.codec(), Runnable::run, null, arrival);
    CompletableFuture<Result> answer =
        kind == Kind.COVEY && clock.nanoTime() - arrival.nanos() > arrival.allowedNanos()
            ? CompletableFuture.failedFuture(refusal("it waited too long for a worker"))
            : service.invokeAsync(new Invocation(scope, attempt.arguments(), Map.of()));
    answer.whenComplete(
        (result, failure) -> {
          after(0, this::freeWorker);
          if (failure == null) {
            reply.complete(result);
          } else {
            reply.completeExceptionally(refusal(failure.getMessage()));
          }
        });
  }

  private void freeWorker() {
    freeWorkers++;
    if (!waitingForWorker.isEmpty()) {
      Runnable oldest = waitingForWorker.iterator().next();
      waitingForWorker.remove(oldest);
      oldest.run();
    }
  }

  private static RpcException refusal(String why) {
    return RpcException.refused(
        RpcException.NETWORK_EXCEPTION, FailureKind.REFUSED, why, Refusal.OVERLOAD);
  }

  private void useSlots() {
    while (freeSlots > 0 && !waitingForSlot.isEmpty()) {
      freeSlots--;
      Runnable done =
          jumpsTheQueue.getAsBoolean() ? waitingForSlot.removeLast() : waitingForSlot.removeFirst();
      after(
          holdNanos.getAsLong(),
          () -> {
            freeSlots++;
            useSlots();
            after(extraNanos.getAsLong(), done);
          });
    }
  }

  private final class Service implements Invoker<Shop> {
    private final URL url;

    Service(URL url) {
      this.url = url;
    }

    @Override
    public CompletableFuture<Result> invokeAsync(Invocation request) {
      var answer = new CompletableFuture<Result>();
      Runnable done = () -> answer.complete(Result.of("done"));
      if (request.getMethodName().equals("get")) {
        waitingForSlot.add(done);
        useSlots();
      } else {
        after(2_000_000, done);
      }
      return answer;
    }

    @Override
    public Class<Shop> getInterface() {
      return Shop.class;
    }

    @Override
    public URL getUrl() {
      return url;
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public void destroy() {}
  }
}
