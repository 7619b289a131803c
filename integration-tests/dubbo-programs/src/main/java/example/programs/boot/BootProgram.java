package example.programs.boot;

import static example.programs.Report.attempt;
import static example.programs.Report.outcome;
import static example.programs.Report.say;

import example.programs.Clerk;
import example.programs.Desk;
import example.programs.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.validation.ConstraintViolationException;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.annotation.DubboReference;
import org.apache.dubbo.config.annotation.DubboService;
import org.apache.dubbo.config.annotation.Method;
import org.apache.dubbo.config.spring.ReferenceBean;
import org.apache.dubbo.config.spring.context.annotation.EnableDubbo;
import org.apache.dubbo.rpc.service.EchoService;
import org.apache.dubbo.rpc.service.GenericService;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * A Boot 2.7 application with every generation of annotation, validation and callbacks. It starts
 * twice.
 */
@SpringBootApplication
@EnableDubbo
@SuppressWarnings("deprecation") // Applications still use these.
public class BootProgram {
  @DubboService(group = "new", version = "${desk.version}")
  static class Newest extends Clerk {
    Newest() {
      super("newest");
    }
  }

  @org.apache.dubbo.config.annotation.Service(group = "old")
  static class Older extends Clerk {
    Older() {
      super("older");
    }
  }

  @com.alibaba.dubbo.config.annotation.Service(group = "oldest", interfaceClass = Desk.class)
  static class Oldest extends Clerk {
    Oldest() {
      super("oldest");
    }
  }

  @DubboService(validation = "true")
  static class Registrar implements Forms {
    @Override
    public String save(Form form) {
      return "saved";
    }

    @Override
    public String update(Form form) {
      return "updated";
    }

    @Override
    public String replace(Form form) {
      return "replaced";
    }

    @Override
    public String saveAll(List<Form> forms) {
      return "saved all";
    }

    @Override
    public String find(int number) {
      return "found";
    }
  }

  /** Told of calls. */
  @Component("observer")
  public static class Observer {
    public void returned(String answer) {
      say("onreturn " + answer);
    }
  }

  @Component
  static class Callers {
    @DubboReference(
        group = "new",
        version = "${desk.version}",
        scope = "remote",
        methods = @Method(name = "ask", onreturn = "observer.returned"))
    Desk newest;

    @org.apache.dubbo.config.annotation.Reference(group = "old", injvm = false)
    Desk older;

    @com.alibaba.dubbo.config.annotation.Reference(group = "oldest")
    Desk oldest;

    @DubboReference(interfaceName = "example.programs.Desk", group = "old", scope = "remote")
    GenericService generic;

    @Autowired Forms forms;
  }

  @Bean
  @DubboReference(scope = "remote", validation = "true")
  ReferenceBean<Forms> forms() {
    return new ReferenceBean<>();
  }

  public static void main(String[] arguments) {
    Report.run(
        () -> {
          for (int start = 0; start < 2; start++) {
            try (var context =
                SpringApplication.run(
                    BootProgram.class,
                    "--dubbo.registry.address=" + arguments[0],
                    "--dubbo.registry.register-mode=interface",
                    "--spring.application.name=boot",
                    "--desk.version=1.0",
                    "--dubbo.protocol.port=20992",
                    "--dubbo.protocol.name=dubbo",
                    "--dubbo.consumer.timeout=20000",
                    "--dubbo.consumer.check=false")) {
              call(context.getBean(Callers.class));
            }
          }
          return null;
        });
  }

  /** Dubbo learns of its own services a moment after it has started. */
  private static void awaitProvider(Object reference) throws InterruptedException {
    for (int tries = 0;
        tries < 300 && !outcome(() -> ((EchoService) reference).$echo("up")).equals("up");
        tries++) {
      Thread.sleep(100);
    }
  }

  private static void call(Callers callers) throws InterruptedException {
    for (Object reference :
        List.of(callers.newest, callers.older, callers.generic, callers.forms)) {
      awaitProvider(reference);
    }
    for (Desk desk : List.of(callers.newest, callers.older, callers.oldest)) {
      attempt("annotation", () -> desk.ask("x"));
    }
    attempt("generic", () -> callers.generic.$invoke("names", new String[0], new Object[0]));
    var reference = new ReferenceConfig<Desk>();
    reference.setInterface(Desk.class);
    reference.setGroup("old");
    reference.setScope("remote");
    attempt("ReferenceConfig in the context's application", () -> reference.get().ask("who"));
    Forms forms = callers.forms;
    validate("valid", () -> forms.save(new Forms.Form("ann", null)));
    validate("field", () -> forms.save(new Forms.Form(null, null)));
    validate("the method's group", () -> forms.update(new Forms.Form("ann", null)));
    validate("a named group", () -> forms.replace(new Forms.Form("ann", null)));
    validate("in a list", () -> forms.saveAll(new ArrayList<>(List.of(new Forms.Form(null, 1)))));
    validate("parameter", () -> forms.find(0));
  }

  private static void validate(String what, Supplier<String> call) {
    try {
      say(what + ": " + call.get());
    } catch (ConstraintViolationException e) {
      say(
          what
              + ": "
              + e.getConstraintViolations().stream()
                  .map(each -> each.getMessage() + " " + each.getInvalidValue())
                  .toList());
    }
  }
}
