package example.programs;

import static example.programs.Report.attempt;
import static example.programs.Report.outcome;
import static example.programs.Report.say;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.RpcContext;

/** The cluster SPI, over three providers of falling weight. */
@SuppressWarnings("deprecation") // Applications still use these.
public final class ClusterProgram {
  private final Map<String, Clerk> clerks = new TreeMap<>();

  private ClusterProgram() {}

  public static void main(String[] arguments) {
    System.setProperty("dubbo.application.cluster.interceptor.compatible", "true");
    Report.run(() -> new ClusterProgram().run(arguments[0]));
  }

  private Object run(String registry) throws Exception {
    DubboBootstrap bootstrap =
        DubboBootstrap.getInstance().application("cluster").registry(Setup.registry(registry));
    var ports = new ArrayList<DubboBootstrap>();
    for (String name : List.of("a", "b", "c")) {
      var clerk = new Clerk(name);
      clerks.put(name, clerk);
      DubboBootstrap provider =
          DubboBootstrap.newInstance()
              .application("desk-" + name)
              .registry(Setup.registry(registry))
              .protocol(new ProtocolConfig("dubbo", 20980 + clerks.size()));
      for (String group : List.of("all", "only-" + name)) {
        ServiceConfig<Desk> service = Setup.service(clerk, group);
        service.setWeight(100 - clerks.size());
        service.setWarmup(0);
        service.setFilter("failing");
        service.setParameters(new HashMap<>(Map.of("desk", name)));
        provider.service(service);
      }
      ports.add(provider.start());
    }
    bootstrap.start();
    strategies();
    builtIns();
    choices();
    return ports;
  }

  private static Desk desk(String cluster, Consumer<ReferenceConfig<Desk>> more) {
    return Setup.desk(
        "all",
        reference -> {
          reference.setCluster(cluster);
          reference.setLoadbalance("heaviest");
          reference.setRetries(2);
          more.accept(reference);
        });
  }

  private void strategies() {
    Desk loop = desk("persistent", reference -> {});
    attempt("own loop", () -> loop.ask("fail ab") + Trace.take());
    say("own loop: " + outcome(() -> loop.ask("fail abc")) + Trace.take());
    say("own loop: " + outcome(() -> loop.ask("close")) + Trace.take());
    RpcContext.getClientAttachment().setObjectAttachment("retries", 1);
    say("own loop, one retry: " + outcome(() -> loop.ask("fail ab")) + Trace.take());
    CompletableFuture<String> pending = loop.askLater("wait");
    say("own loop, pending: " + pending.isDone() + Trace.take());
    clerks.get("a").gate.complete("opened");
    attempt("own loop, ended", pending::get);
    Desk extended = desk("extended", reference -> {});
    attempt("extended", () -> extended.ask("fail b") + Trace.take());
    attempt("extended, for a future", () -> extended.askLater("x").get() + Trace.take());
    Desk delegating = desk("delegating", reference -> {});
    attempt("delegating", () -> delegating.ask("x") + ", " + delegating.ask("fail a"));
  }

  /** Each is listed under another name, by its class. */
  private void builtIns() throws InterruptedException {
    attempt("failover", () -> desk("my-failover", reference -> {}).ask("fail a"));
    attempt("failfast", () -> desk("my-failfast", reference -> {}).ask("fail a"));
    attempt("failback", () -> desk("my-failback", reference -> {}).ask("fail a"));
    attempt("available", () -> desk("my-available", reference -> {}).ask("x").substring(1));
    desk("my-broadcast", reference -> {}).tell("news");
    say("broadcast: " + clerks.values().stream().map(clerk -> clerk.told.poll()).toList());
    for (String forking : List.of("forking", "my-forking")) {
      clerks.get("a").gate = new CompletableFuture<>();
      Desk forked = desk(forking, reference -> reference.setFilter("editing"));
      attempt(forking + ", with a filter that reads the result", () -> forked.ask("wait a"));
      clerks.get("a").gate.complete("opened");
    }
    Desk merged = Setup.desk("only-a,only-c", reference -> reference.setMerger("sorted"));
    attempt("merger", merged::names);
  }

  private void choices() {
    Desk heaviest = desk("failover", reference -> {});
    attempt("balancer", () -> heaviest.ask("x") + ", " + heaviest.ask("user"));
    Desk others = desk("failover", reference -> reference.setLoadbalance("others"));
    attempt(
        "extended balancer",
        () ->
            Stream.generate(() -> others.ask("x"))
                .limit(6)
                .collect(Collectors.toCollection(TreeSet::new)));
    Desk routed = desk("failover", reference -> reference.setRouter("avoiding"));
    RpcContext.getContext().setAttachment("avoid", "a");
    attempt("router", () -> routed.ask("x") + Trace.take());
    Desk watched =
        desk(
            "failfast",
            reference -> reference.setParameters(new HashMap<>(Map.of("intercepted", "true"))));
    attempt("interceptor", () -> watched.ask("x") + Trace.take());
    say("interceptor: " + outcome(() -> watched.ask("fail a")) + Trace.take());
  }
}
