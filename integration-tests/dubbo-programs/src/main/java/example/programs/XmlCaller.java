package example.programs;

import static example.programs.Report.attempt;
import static example.programs.Report.say;

import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextStartedEvent;

/** Calls once the container has started its context, and then ends the JVM. */
public final class XmlCaller implements ApplicationListener<ContextStartedEvent> {
  public void before(String question) {
    say("oninvoke " + question);
  }

  public void threw(DeskClosedException thrown) {
    say("onthrow " + thrown.getMessage());
  }

  @Override
  public void onApplicationEvent(ContextStartedEvent event) {
    Desk desk = event.getApplicationContext().getBean("desk", Desk.class);
    attempt("call", () -> desk.ask("x"));
    attempt("call", () -> desk.ask("close"));
    new Thread(() -> System.exit(0)).start();
  }
}
