package example.programs;

import static example.programs.Report.attempt;
import static example.programs.Report.outcome;
import static example.programs.Report.say;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.MethodConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;

/** Services and references that are configured one by one, with no bootstrap. */
@SuppressWarnings("deprecation") // Applications still use these.
public final class ConfigProgram {
  private ConfigProgram() {}

  /** Told of calls. */
  public static final class Observer {
    public void before(String question) {
      Trace.add("oninvoke " + question);
    }

    public void returned(String answer, String question) {
      Trace.add("onreturn " + answer + " to " + question);
    }

    public void threw(Throwable thrown, Object[] arguments) {
      Trace.add("onthrow " + thrown.getClass().getSimpleName() + Arrays.toString(arguments));
    }
  }

  public static void main(String[] arguments) {
    Report.run(() -> run(arguments[0]));
  }

  private static Object run(String address) throws Exception {
    var application = new ApplicationConfig("config");
    application.setQosEnable(false);
    var provider = new ProviderConfig();
    provider.setVersion("2.0");

    var protocol = new ProtocolConfig("dubbo", 20991);
    protocol.setThreads(8);
    var clerk = new Clerk("a");
    ServiceConfig<Desk> service = Setup.service(clerk, "one");
    service.setApplication(application);
    service.setRegistry(Setup.registry(address));
    service.setProtocol(protocol);
    service.setProvider(provider);
    service.setToken(true);
    say("exported: " + service.isExported());
    service.export();
    service.export();
    say(
        "exported: "
            + service.isExported()
            + " "
            + service.getInterface()
            + " "
            + service.getProtocol().getPort());

    var consumer = new ConsumerConfig();
    consumer.setVersion("2.0");
    var method = new MethodConfig();
    var observer = new Observer();
    method.setName("ask");
    method.setTimeout(1_000);
    method.setOninvoke(observer);
    method.setOninvokeMethod("before");
    method.setOnreturn(observer);
    method.setOnreturnMethod("returned");
    method.setOnthrow(observer);
    method.setOnthrowMethod("threw");
    ReferenceConfig<Desk> reference = Setup.reference("one");
    reference.setApplication(application);
    reference.setRegistry(Setup.registry(address));
    reference.setConsumer(consumer);
    reference.setMethods(List.of(method));
    Desk desk = reference.get();
    say("made once: " + (desk == reference.get()));
    say("first: " + desk.askLater("x").get());
    attempt("callbacks", () -> desk.ask("x") + Trace.take());
    say("callbacks: " + outcome(() -> desk.ask("close")) + Trace.take());
    say("callbacks: " + outcome(() -> desk.ask("wait")) + Trace.take());
    clerk.gate.complete("opened");

    ServiceConfig<Desk> unlisted = Setup.service(new Clerk("b"), "two");
    unlisted.setRegistry(new RegistryConfig(RegistryConfig.NO_AVAILABLE));
    unlisted.setProtocol(protocol);
    unlisted.setVersion("3.0");

    unlisted.export();
    ReferenceConfig<Desk> direct = Setup.reference("two");
    direct.setVersion("3.0");
    direct.setUrl("dubbo://127.0.0.1:20991");
    var cache = DubboBootstrap.getInstance().getCache();
    attempt(
        "direct, from the cache",
        () -> cache.get(direct).ask("x") + " " + (cache.get(direct) == direct.get()));

    for (int i = 0; i < 10; i++) {
      RegistryConfig other = Setup.registry(address);
      other.setGroup("elsewhere");
      ServiceConfig<Desk> late = Setup.service(new Clerk("late"), "late-" + i);
      late.setRegistry(other);
      late.setProtocols(
          List.of(new ProtocolConfig("dubbo", 20991), new ProtocolConfig("dubbo", 20990)));
      late.setVersion("2.0");
      late.export();
      ReferenceConfig<Desk> atOnce = Setup.reference(late.getGroup());
      atOnce.setRegistry(other);
      atOnce.setVersion("2.0");
      Trace.add(
          outcome(
              () ->
                  org.apache.dubbo.config.utils.SimpleReferenceCache.getCache()
                      .get(atOnce)
                      .ask("x")));
    }
    say("in another registry, on an open port and a new one: " + new TreeSet<>(Trace.take()));

    reference.destroy();
    say(
        "destroyed: "
            + outcome(reference::get).startsWith("threw java.lang.IllegalStateException"));
    service.unexport();
    say("unexported: " + service.isUnexported());
    return null;
  }
}
