package io.covey.bench.scale;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.bench.node.Echo;
import io.covey.bench.node.Probes;
import io.covey.bench.node.Readings;
import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.ToDoubleFunction;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.curator.retry.RetryOneTime;

/**
 * What a consumer spends when one provider joins or leaves, from reading a real ZooKeeper's list to
 * the first call after it. The server is in another JVM, so its work is not counted. What
 * ZooKeeper's client spends on reading the list is measured by itself, and taken off.
 */
public final class JoinAndLeave implements RegistryFactory.Context {
  private static final String FOLDER = "/dubbo/" + Stage.SERVICE + "/providers";
  private static final int WARM_UP_PAIRS = 40;
  private static final int MEASURED_PAIRS = 15;
  private static final int BATCH = 500;

  private record Cost(double cpuMillis, double kilobytes) {
    Cost minus(Cost other) {
      return new Cost(cpuMillis - other.cpuMillis, kilobytes - other.kilobytes);
    }
  }

  private final Stage stage = new Stage();
  private final CuratorFramework operator;
  private final Registry registry;
  private final int size;

  private JoinAndLeave(String address, int size) {
    this.size = size;
    System.setProperty("jute.maxbuffer", String.valueOf(64 << 20));
    operator = CuratorFrameworkFactory.newClient(address, new RetryOneTime(100));
    operator.start();
    registry =
        stage
            .extensions
            .of(RegistryFactory.class)
            .get("registry", "zookeeper")
            .connect(URL.valueOf("zookeeper://" + address), this);
  }

  /** Takes an empty ZooKeeper's address and the number of providers, and prints the readings. */
  public static void main(String[] args) {
    try {
      System.out.println(new JoinAndLeave(args[0], Integer.parseInt(args[1])).measure().line());
    } catch (Throwable e) {
      e.printStackTrace(System.err);
    }
    Runtime.getRuntime().halt(0);
  }

  private Readings measure() throws Exception {
    populate();
    long heapBefore = heapBytes();
    Invoker<Echo> reference = stage.refer(registry, "random");
    var joins = new ArrayList<Cost>();
    var leaves = new ArrayList<Cost>();
    var reads = new ArrayList<Cost>();
    for (int pair = 0; pair < WARM_UP_PAIRS + MEASURED_PAIRS; pair++) {
      String node = node(size + pair);
      Cost join = change(reference, () -> operator.create().forPath(node), size + 1);
      Cost leave = change(reference, () -> operator.delete().forPath(node), size);
      Cost read = plainRead();
      joins.add(join.minus(read));
      leaves.add(leave.minus(read));
      reads.add(read);
    }
    return new Readings()
        .with("join_cpu_ms", median(joins, Cost::cpuMillis))
        .with("join_kb", median(joins, Cost::kilobytes))
        .with("leave_cpu_ms", median(leaves, Cost::cpuMillis))
        .with("leave_kb", median(leaves, Cost::kilobytes))
        .with("read_cpu_ms", median(reads, Cost::cpuMillis))
        .with("read_kb", median(reads, Cost::kilobytes))
        .with("retained_kb", (heapBytes() - heapBefore) / 1024.0)
        .with("parsed", countParsed(reference));
  }

  private void populate() throws Exception {
    for (var rule : Stage.RULES.entrySet()) {
      operator
          .create()
          .creatingParentsIfNeeded()
          .forPath("/dubbo/config/dubbo/" + rule.getKey(), rule.getValue().getBytes(UTF_8));
    }
    operator.create().creatingParentsIfNeeded().forPath(FOLDER);
    for (int first = 0; first < size; first += BATCH) {
      var batch = new ArrayList<CuratorOp>();
      for (int number = first; number < Math.min(size, first + BATCH); number++) {
        batch.add(operator.transactionOp().create().forPath(node(number)));
      }
      operator.transaction().forOperations(batch);
    }
  }

  private Cost change(Invoker<Echo> reference, Callable<?> write, int expected) throws Exception {
    Cost before = spent();
    write.call();
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    while (stage.wire.open() != expected) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException("The consumer has " + stage.wire.open() + " of " + expected);
      }
      Thread.sleep(1);
    }
    // Queued behind the change, and counts whatever the pipeline leaves for the first call to do.
    stage.control.submit(() -> stage.call(reference)).get();
    return spent().minus(before);
  }

  /** What ZooKeeper's client alone spends on reading the list, which it does on its own thread. */
  private Cost plainRead() throws Exception {
    Cost before = spent();
    operator.getZookeeperClient().getZooKeeper().getChildren(FOLDER, false);
    return spent().minus(before);
  }

  private static Cost spent() {
    return new Cost(cpuNanosOfOtherThreads() / 1e6, Probes.allocatedBytes() / 1024.0);
  }

  /** Parsing makes a new URL object, and watches of one folder share their objects. */
  private int countParsed(Invoker<Echo> reference) throws Exception {
    Set<URL> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    registry
        .watch(Stage.consumer("random"), Registry.Category.PROVIDERS, seen::addAll)
        .established()
        .join();
    change(reference, () -> operator.create().forPath(node(size)), size + 1);
    change(reference, () -> operator.delete().forPath(node(size)), size);
    return stage.control.submit(seen::size).get() - size;
  }

  private static String node(int number) {
    return FOLDER + "/" + URLEncoder.encode(Stage.provider(number), UTF_8);
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
    return costs.stream()
        .skip(WARM_UP_PAIRS)
        .mapToDouble(part)
        .sorted()
        .toArray()[MEASURED_PAIRS / 2];
  }

  /** Leaves out this thread, which only writes and waits. */
  private static long cpuNanosOfOtherThreads() {
    var threads = ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getAllThreadIds()).map(threads::getThreadCpuTime).sum()
        - threads.getCurrentThreadCpuTime();
  }

  private static long heapBytes() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }

  @Override
  public Executor notifications() {
    return stage.control;
  }

  @Override
  public CompletableFuture<List<URL>> servicesOf(URL metadataService, String revision) {
    return CompletableFuture.failedFuture(new IOException("No instance is registered"));
  }
}
