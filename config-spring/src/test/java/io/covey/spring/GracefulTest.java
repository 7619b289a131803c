package io.covey.spring;

import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.REFERENCE;
import static io.covey.spring.Contexts.SERVICE;
import static io.covey.spring.Contexts.STALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.support.GenericXmlApplicationContext;

/** No call comes too early, and none fails because a context closes. */
class GracefulTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @RegisterExtension final Contexts contexts = new Contexts();

  /** Like a web server, which has work to finish as it stops. */
  static final class Server implements SmartLifecycle {
    private final Runnable onStop;
    private boolean running;

    Server(Runnable onStop) {
      this.onStop = onStop;
    }

    @Override
    public void start() {
      running = true;
    }

    @Override
    public void stop() {
      onStop.run();
      running = false;
    }

    @Override
    public boolean isRunning() {
      return running;
    }
  }

  @Test
  void servicesWaitForEveryGate() {
    var first = new CompletableFuture<Void>();
    var second = new CompletableFuture<Void>();
    var context = contexts.load(PROVIDER + SERVICE + REFERENCE);
    context.registerBean("first", ReadinessGate.class, () -> () -> first);
    context.registerBean("second", ReadinessGate.class, () -> () -> second);
    context.refresh();

    first.complete(null);
    assertThat(context.getBean("shop", Shop.class).count()).isEqualTo(1);
    assertThat(contexts.registered("providers")).isEmpty();
    second.complete(null);

    await().atMost(PATIENCE).until(() -> contexts.registered("providers").size() == 1);
  }

  @Test
  void aGateThatFailsKeepsServicesUnregistered() {
    var context = contexts.load(PROVIDER + SERVICE);
    context.registerBean(
        ReadinessGate.class, () -> () -> CompletableFuture.failedFuture(new IOException("no")));

    context.refresh();

    assertThat(contexts.registered("providers")).isEmpty();
  }

  @Test
  void aChildThatStartsMeanwhileDoesNotSetOffItsParentsRegistration() {
    var parent = contexts.load(PROVIDER + SERVICE);
    var seen = new ArrayList<Integer>();
    parent.addApplicationListener(
        event -> {
          if (seen.isEmpty()) {
            seen.add(contexts.registered("providers").size());
            childOf(parent, "").refresh();
            seen.add(contexts.registered("providers").size());
          }
        });

    parent.refresh();

    assertThat(seen).containsExactly(0, 0);
    assertThat(contexts.registered("providers")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"elsewhere", "here", "in this child"})
  void aLifecycleBeanCanCallAReferenceWhileItsContextCloses(String served) {
    var context =
        switch (served) {
          case "here" -> contexts.load(PROVIDER + SERVICE + REFERENCE);
          case "elsewhere" -> {
            contexts.start(PROVIDER + SERVICE);
            yield contexts.load(CONSUMER + REFERENCE);
          }
          default -> childOf(contexts.start(PROVIDER), STALL + SERVICE + REFERENCE);
        };
    var lastWords = new AtomicReference<String>();
    context.registerBean(
        Server.class,
        () -> {
          Shop shop = context.getBean("shop", Shop.class);
          return new Server(() -> lastWords.set(shop.sell("bye")));
        });
    context.refresh();

    context.close();

    assertThat(lastWords).hasValue("bye from stall");
  }

  @Test
  void noFailfastCallFailsWhenAChildContextCloses() {
    var leaving = "<bean id='stall' class='io.covey.spring.Shop$Stall' p:name='child'/>";
    var child = childOf(contexts.start(PROVIDER), leaving + SERVICE);
    child.refresh();
    contexts.start(PROVIDER + SERVICE);
    Shop shop =
        contexts
            .start(CONSUMER + "<dubbo:reference interface='${shop}' cluster='failfast'/>")
            .getBean(Shop.class);
    await().atMost(PATIENCE).until(() -> shop.sell("tea").equals("tea from child"));

    var closing = CompletableFuture.runAsync(child::close, task -> new Thread(task).start());
    for (int i = 0; i < 1_000_000 && !closing.isDone(); i++) {
      assertThat(shop.sell("tea")).startsWith("tea from");
    }

    assertThat(closing).succeedsWithin(PATIENCE);
    assertThat(Stream.generate(() -> shop.sell("tea")).limit(20)).containsOnly("tea from stall");
  }

  private GenericXmlApplicationContext childOf(GenericXmlApplicationContext parent, String body) {
    var child = contexts.load(body);
    child.setParent(parent);
    return child;
  }
}
