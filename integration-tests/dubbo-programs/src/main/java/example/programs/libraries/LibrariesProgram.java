package example.programs.libraries;

import static example.programs.Report.attempt;
import static example.programs.Report.say;

import cn.dev33.satoken.SaManager;
import cn.dev33.satoken.config.SaTokenConfig;
import cn.dev33.satoken.context.dubbo3.SaTokenSecondContextForDubbo3;
import cn.dev33.satoken.stp.StpUtil;
import com.alibaba.csp.sentinel.context.ContextUtil;
import com.alibaba.csp.sentinel.slots.block.BlockException;
import com.alibaba.csp.sentinel.slots.block.flow.FlowRule;
import com.alibaba.csp.sentinel.slots.block.flow.FlowRuleManager;
import example.programs.Report;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.RpcException;
import org.apache.seata.core.constants.DubboConstants;
import org.apache.seata.core.context.RootContext;

/**
 * One of three applications with the filters of Sentinel, sa-token and Seata: front calls middle,
 * which calls back. The arguments are its name, its port and the next one's port.
 */
public final class LibrariesProgram implements Hop {
  private static final String TOKEN = "token-of-ann";

  private final String name;
  private final Supplier<Hop> next;

  private LibrariesProgram(String name, Supplier<Hop> next) {
    this.name = name;
    this.next = next;
  }

  public static void main(String[] arguments) {
    Report.run(
        () -> run(arguments[0], Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2])));
  }

  private static Object run(String name, int port, int nextPort) throws Exception {
    // Seata's own filters, which are written for com.alibaba.dubbo, stand back for those of this
    // jar.
    DubboConstants.ALIBABADUBBO =
        LibrariesProgram.class.getResource(
                "/org/apache/dubbo/seata/SeataTransactionPropagationConsumerFilter.class")
            == null;
    SaManager.setConfig(
        new SaTokenConfig()
            .setIsPrint(false)
            .setIsReadBody(false)
            .setIsReadHeader(false)
            .setIsReadCookie(false));
    SaManager.setSaTokenSecondContext(new SaTokenSecondContextForDubbo3());
    // Stands for the store of sessions that such applications share.
    StpUtil.getStpLogic().saveTokenToIdMapping(TOKEN, "ann", 600);
    var closed =
        new FlowRule(Hop.class.getName() + (port == 0 ? ":limitedHere()" : ":limitedThere()"));
    FlowRuleManager.loadRules(List.of(closed.setCount(0)));
    DubboBootstrap.getInstance().application(name).registry(new RegistryConfig("N/A"));
    Supplier<Hop> next = nextPort == 0 ? null : refer(nextPort);
    if (port == 0) {
      call(next);
      return null;
    }
    // One thread serves all calls, so the next call would meet what an earlier one left on it.
    var protocol = new ProtocolConfig("dubbo", port);
    protocol.setThreads(1);
    protocol.setQueues(10);
    var service = new ServiceConfig<Hop>();
    service.setInterface(Hop.class);
    service.setRef(new LibrariesProgram(name, next));
    service.setProtocol(protocol);
    service.export();
    say("serving");
    return System.in.read();
  }

  private static Supplier<Hop> refer(int port) throws IOException {
    System.in.read(); // The next application is up.
    Hop filtered = refer(port, "default");
    // With Seata 2.1.0 that filter throws outside a transaction, on Dubbo too.
    Hop unfiltered = refer(port, "-seata-consumer");
    return () -> RootContext.inGlobalTransaction() ? filtered : unfiltered;
  }

  private static Hop refer(int port, String filters) {
    var reference = new ReferenceConfig<Hop>();
    reference.setInterface(Hop.class);
    reference.setUrl("dubbo://127.0.0.1:" + port);
    reference.setFilter(filters);
    reference.setTimeout(30_000);
    reference.setRetries(0);
    return reference.get();
  }

  private static void call(Supplier<Hop> next) {
    StpUtil.setTokenValue(TOKEN);
    RootContext.bind("xid-1");
    attempt("with a login and a transaction", next.get()::look);
    say("still in: " + RootContext.unbind());
    attempt("after them", next.get()::look);
    for (Supplier<String> limited :
        List.<Supplier<String>>of(next.get()::limitedHere, next.get()::limitedThere)) {
      try {
        say("not blocked: " + limited.get());
      } catch (RuntimeException e) {
        say(
            "blocked: "
                + (BlockException.isBlockException(e)
                    || e.getMessage().contains("SentinelBlockException")));
      }
    }
    say("the provider's own: " + Report.outcome(next.get()::refuse).replaceFirst(" \\d+$", ""));
  }

  @Override
  public String look() {
    return "%s sees %s in %s from %s"
            .formatted(
                name,
                StpUtil.getLoginIdDefaultNull(),
                RootContext.getXID(),
                ContextUtil.getContext().getOrigin())
        + (next == null ? "" : "; " + next.get().look());
  }

  @Override
  public String limitedThere() {
    return name;
  }

  @Override
  public String limitedHere() {
    return name;
  }

  @Override
  public String refuse() {
    throw new RpcException(RpcException.BIZ_EXCEPTION, "refused");
  }
}
