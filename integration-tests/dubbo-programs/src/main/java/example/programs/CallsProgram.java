package example.programs;

import static example.programs.Report.attempt;
import static example.programs.Report.outcome;
import static example.programs.Report.say;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.service.EchoService;
import org.apache.dubbo.rpc.service.GenericException;
import org.apache.dubbo.rpc.service.GenericService;

/** Filters, the context, exceptions and generic calls, blocking and asynchronous. */
@SuppressWarnings("deprecation") // Applications still use these.
public final class CallsProgram {
  private final Clerk clerk = new Clerk("a");

  private CallsProgram() {}

  public static void main(String[] arguments) {
    Report.run(() -> new CallsProgram().run(arguments[0]));
  }

  private Object run(String registry) throws Exception {
    ServiceConfig<Desk> filtered = Setup.service(clerk, "filtered");
    filtered.setFilter("serving");
    var generic = new ServiceConfig<GenericService>();
    generic.setInterface(Desk.class.getName());
    generic.setGroup("generic");
    generic.setRef(
        (method, types, values) -> {
          if (values[0].equals("close")) {
            throw new GenericException(IllegalStateException.class.getName(), "no such thing");
          }
          return method + Arrays.toString(values);
        });
    DubboBootstrap.getInstance()
        .application("calls")
        .registry(Setup.registry(registry))
        .protocol(new ProtocolConfig("dubbo", -1))
        .service(Setup.service(clerk, "plain"))
        .service(filtered)
        .service(generic)
        .start();
    Desk plain = Setup.desk("plain", reference -> {});
    context(plain);
    asynchronous(plain);
    exceptions(plain);
    order();
    changes();
    generic();
    return DubboBootstrap.getInstance().stop();
  }

  private void context(Desk plain) {
    attempt("who", () -> plain.ask("who"));
    RpcContext context = RpcContext.getContext();
    context.setAttachments(Map.of("user", "ann"));
    context.set("stamp", "s0");
    RpcContext.getClientAttachment().setObjectAttachment("level", 3);
    say(
        "before a call: "
            + context.get("stamp")
            + " "
            + context.getAttachments().get("user")
            + " "
            + context.getAttachment("level"));
    attempt("attachments", () -> plain.ask("user"));
    say(
        "receipt: "
            + RpcContext.getServerContext().getAttachment("receipt")
            + " "
            + RpcContext.getClientResponseContext().getAttachment("receipt"));
    attempt("next call", () -> plain.ask("user"));
    RpcContext.getServerAttachment().setAttachment("user", "everyone");
    attempt("for every call", () -> plain.ask("user") + ", " + plain.ask("user"));
    context.setAttachment("stamp", "s0");
    RpcContext.removeContext();
    attempt("removed", () -> plain.ask("user"));
    attempt("what a service does not see", () -> plain.ask("hidden"));
    attempt("echo", () -> ((EchoService) plain).$echo("ping"));
  }

  private void asynchronous(Desk plain) throws Exception {
    RpcContext.getContext().setAttachment("user", "ann");
    attempt("startAsync", () -> plain.ask("async"));
    attempt("startAsync", () -> plain.ask("async close"));
    CompletableFuture<String> called = RpcContext.getContext().asyncCall(() -> plain.ask("wait"));
    say("asyncCall is done: " + called.isDone());
    open();
    attempt("asyncCall", called::get);
    attempt("blocking again", () -> plain.ask("now"));
    Runnable oneWay = () -> Trace.add("returned " + plain.ask("wait"));
    clerk.gate = new CompletableFuture<>();
    RpcContext.getContext().asyncCall(oneWay);
    say("one-way: " + Trace.take());
    open();
    Desk async = Setup.desk("plain", reference -> reference.setAsync(true));
    attempt(
        "async",
        () -> async.ask("soon") + " then " + RpcContext.getContext().getCompletableFuture().get());
    attempt("future", () -> plain.askLater("close").get());
  }

  private void open() {
    clerk.gate.complete("opened");
  }

  private void exceptions(Desk plain) {
    attempt("own exception", () -> plain.ask("close"));
    // Dubbo 3.3 loses the code of this one.
    say(
        "RpcException of the service: "
            + outcome(() -> plain.ask("refuse")).replaceFirst(" \\d+$", ""));
    attempt(
        "no provider",
        () -> Setup.desk("missing", reference -> reference.setCheck(false)).ask("anyone"));
    attempt(
        "a filter throws, with a retry",
        () ->
            Setup.desk(
                    "plain",
                    reference -> {
                      reference.setFilter("choosy");
                      reference.setRetries(1);
                    })
                .ask("x"));
    attempt(
        "a filter throws",
        () -> Setup.desk("plain", reference -> reference.setFilter("choosy")).ask("x"));
    Desk guarded = Setup.desk("plain", reference -> reference.setFilter("guard"));
    for (String question : List.of("own", "rpc", "result", "value")) {
      attempt("guard " + question, () -> guarded.ask(question));
    }
  }

  private void order() throws Exception {
    Desk traced =
        Setup.desk(
            "plain", reference -> reference.setParameters(new HashMap<>(Map.of("traced", "true"))));
    attempt("blocking", () -> traced.ask("x") + Trace.take());
    say("thrown: " + outcome(() -> traced.ask("close")) + Trace.take());
    clerk.gate = new CompletableFuture<>();
    CompletableFuture<String> pending = traced.askLater("wait");
    say("pending: " + Trace.take());
    open();
    attempt("ended", () -> pending.get() + Trace.take());
    clerk.gate = new CompletableFuture<>();
    RpcContext.getClientAttachment().setAttachment("timeout", "100");
    say("timeout: " + outcome(() -> traced.ask("wait")) + Trace.take());
    open();
    Desk local =
        Setup.desk(
            "plain",
            reference -> {
              reference.setScope("local");
              reference.setParameters(new HashMap<>(Map.of("traced", "true")));
            });
    attempt("in process", () -> local.ask("x") + Trace.take());
    Desk ordered =
        Setup.desk(
            "plain",
            reference -> reference.setParameters(new HashMap<>(Map.of("ordered", "true"))));
    attempt("ordered", () -> ordered.ask("x") + Trace.take());
  }

  private void changes() {
    Desk edited = Setup.desk("plain", reference -> reference.setFilter("looking,editing"));
    attempt("arguments", () -> edited.ask("edit") + Trace.take());
    attempt("attachments", () -> edited.ask("user"));
    attempt("exception", () -> edited.ask("close"));
    Desk served = Setup.desk("filtered", reference -> {});
    RpcContext.getContext().setAttachment("user", "ann");
    attempt(
        "provider's listener",
        () -> served.ask("x") + " " + RpcContext.getServerContext().getAttachment("receipt"));
    attempt("provider's listener", () -> served.ask("close"));
    attempt("provider's listener, later", () -> served.ask("async close"));
    RpcContext.getContext().setAttachment("user", "eve");
    attempt("provider's filter throws", () -> served.ask("x"));
    Trace.take();
    Desk older =
        Setup.desk(
            "plain", reference -> reference.setParameters(new HashMap<>(Map.of("older", "true"))));
    attempt("older filter", () -> older.ask("user") + Trace.take());
    attempt("older filter", () -> older.ask("skip"));
    attempt("older filter", () -> older.askLater("x").get());
    Trace.take();
  }

  private void generic() {
    var reference = new ReferenceConfig<GenericService>();
    reference.setInterface(Desk.class.getName());
    reference.setGeneric("true");
    reference.setGroup("plain");
    reference.setScope("remote");
    reference.setFilter("looking");
    reference.setTimeout(20_000);
    GenericService generic = reference.get();
    String[] text = {"java.lang.String"};
    attempt("generic", () -> generic.$invoke("ask", text, new Object[] {"x"}) + "" + Trace.take());
    attempt(
        "generic",
        () -> generic.$invokeAsync("ask", text, new Object[] {"x"}).get() + "" + Trace.take());
    attempt("generic", () -> generic.$invoke("ask", text, new Object[] {"close"}));
    Desk served = Setup.desk("generic", typed -> {});
    attempt("generic service", () -> served.ask("x"));
  }
}
