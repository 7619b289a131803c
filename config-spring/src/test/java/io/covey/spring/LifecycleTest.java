package io.covey.spring;

import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.REFERENCE;
import static io.covey.spring.Contexts.SERVICE;
import static io.covey.spring.Contexts.STALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.covey.Covey;
import io.covey.rpc.EchoService;
import io.covey.rpc.RpcException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.interceptor.DebugInterceptor;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.env.MapPropertySource;

/** When references and services come and go. */
class LifecycleTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @RegisterExtension final Contexts contexts = new Contexts();

  static final class Customer {
    @Autowired Shop byType;
    @Autowired Covey covey;

    @Autowired
    @Qualifier("shop")
    Shop byName;
  }

  @Test
  void referencesAreInjectedByTypeAndByName() {
    contexts.start(PROVIDER + SERVICE);
    var context = contexts.load(CONSUMER + REFERENCE + "<context:annotation-config/>");
    context.registerBean(Customer.class, Customer::new);
    context.refresh();

    Customer customer = context.getBean(Customer.class);
    assertThat(customer.byType.sell("tea")).isEqualTo("tea from stall");
    assertThat(customer.byName).isSameAs(customer.byType);
    assertThat(customer.covey).isSameAs(context.getBean("covey"));
  }

  @Test
  void lookingForATypeCreatesNoReference() {
    var context =
        contexts.start(CONSUMER + "<dubbo:reference id='shop' interface='${shop}' init='false'/>");

    assertThat(context.getBeanNamesForType(Shop.class)).containsExactly("shop");
    assertThat(context.getBean(Covey.class).snapshot().references()).isEmpty();
  }

  @Test
  void aLazyReferenceCanBeInjectedBeforeAnyProviderIsThere() {
    var context =
        contexts.load(
            CONSUMER
                + "<dubbo:reference id='shop' interface='${shop}' init='false'/><context:annotation-config/>");
    context.registerBean(Customer.class, Customer::new);
    context.refresh();
    Shop shop = context.getBean(Customer.class).byName;
    assertThatThrownBy(shop::count)
        .isInstanceOf(RpcException.class)
        .hasMessageContaining("No provider");

    contexts.start(PROVIDER + SERVICE);
    await().atMost(PATIENCE).ignoreExceptions().until(() -> shop.count() == 1);
  }

  @Test
  void aLaterBeanTakesThePlaceOfAReferenceWithItsId() {
    var context = contexts.start(CONSUMER + REFERENCE + STALL.replace("'stall'", "'shop'"));
    assertThat(context.getBean("shop")).isInstanceOf(Shop.Stall.class);
  }

  @Test
  void attributesOfDubbo27AreAccepted() {
    contexts.start(PROVIDER + SERVICE);
    String reference =
        "<dubbo:reference id='shop' interface='${shop}' serialization='hessian2'><dubbo:method name='count' connections='2'/></dubbo:reference>";
    assertThat(
            contexts
                .start(CONSUMER + "<dubbo:consumer serialization='hessian2'/>" + reference)
                .getBean(Shop.class)
                .count())
        .isEqualTo(1);
  }

  @Test
  void aChildThatLoadsItsParentsFileServesNothingTwice() {
    var parent = contexts.start(PROVIDER + SERVICE + REFERENCE);
    var child = contexts.load(PROVIDER + SERVICE + REFERENCE);
    child.setParent(parent);
    child.refresh();

    assertThat(child.getBean("shop", Shop.class).count()).isEqualTo(1);
    assertThat(child.getBean(Covey.class)).isSameAs(parent.getBean(Covey.class));
    child.close();
    assertThat(contexts.registered("providers")).hasSize(1);
  }

  @Test
  void anExplicitCheckFailsStartUpEvenIfAllElseIsLazy() {
    assertThatThrownBy(
            () ->
                contexts.start(
                    CONSUMER + "<dubbo:reference interface='${shop}' init='false' check='true'/>"))
        .hasStackTraceContaining("check=\"false\"");
  }

  @Test
  void aContextCanCallItsOwnService() {
    var context = contexts.load(PROVIDER + SERVICE + REFERENCE);
    context.registerBean("early", String.class, () -> context.getBean("shop").toString());
    context.refresh();

    Shop shop = context.getBean("shop", Shop.class);
    assertThat(shop.sell("tea")).isEqualTo("tea from stall");
    assertThat(((EchoService) shop).$echo("hi")).isEqualTo("hi");
    assertThatThrownBy(() -> shop.sell("")).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void servicesAreRegisteredAfterAllBeansAndListenersAndWithdrawnBeforeAnythingCloses() {
    var seen = new ArrayList<Integer>();
    Runnable look = () -> seen.add(contexts.registered("providers").size());
    var context = contexts.load(PROVIDER + SERVICE);
    context.registerBean(
        "last", Boolean.class, () -> seen.add(contexts.registered("providers").size()));
    on(context, ContextRefreshedEvent.class, look);
    on(context, ContextClosedEvent.class, look);

    context.refresh();
    look.run();
    context.close();

    assertThat(seen).containsExactly(0, 0, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunningCallFinishesBeforeItsBeanIsDestroyed(boolean bySecondRefresh) throws Exception {
    var entered = new CompletableFuture<Void>();
    var release = new CompletableFuture<Void>();
    var destroyed = new AtomicBoolean();
    class Slow implements Shop, DisposableBean {
      @Override
      public String sell(String item) {
        entered.complete(null);
        release.join();
        return destroyed.get() ? "too late" : item;
      }

      @Override
      public int count() {
        return 0;
      }

      @Override
      public void destroy() {
        destroyed.set(true);
      }
    }
    var provider = contexts.load(CONSUMER + "<dubbo:protocol port='0'/>" + SERVICE);
    provider.registerBean("stall", Slow.class, Slow::new);
    provider.refresh();
    Shop shop = contexts.start(CONSUMER + REFERENCE).getBean(Shop.class);
    Executor ownThread = task -> new Thread(task).start();
    var call = CompletableFuture.supplyAsync(() -> shop.sell("tea"), ownThread);
    entered.get();

    var closing =
        CompletableFuture.runAsync(
            // That is all that a second refresh does to the old beans.
            bySecondRefresh ? provider.getBeanFactory()::destroySingletons : provider::close,
            ownThread);
    await().atMost(PATIENCE).until(() -> contexts.registered("providers").isEmpty());
    release.complete(null);

    assertThat(call.get()).isEqualTo("tea");
    closing.get();
    assertThat(destroyed).isTrue();
  }

  @Test
  void referencesOutliveEveryBeanAndThenClose() {
    contexts.start(PROVIDER + SERVICE);
    var shop = new AtomicReference<Shop>();
    var lastWords = new AtomicReference<String>();
    var context = contexts.load(CONSUMER + REFERENCE);
    // Created before the reference, and with no dependency on it that Spring could know.
    context.registerBean(DisposableBean.class, () -> () -> lastWords.set(shop.get().sell("bye")));
    context.refresh();
    shop.set(context.getBean(Shop.class));

    context.close();

    assertThat(lastWords).hasValue("bye from stall");
    assertThatThrownBy(() -> shop.get().count()).isInstanceOf(RpcException.class);
  }

  @Test
  void aStoppedContextServesAgainWhenStarted() {
    var context = contexts.start(PROVIDER + SERVICE);
    context.stop();
    assertThat(contexts.registered("providers")).isEmpty();
    context.start();
    assertThat(contexts.registered("providers")).hasSize(1);
  }

  @Test
  void aDelayPostponesRegistering() {
    contexts.start(
        PROVIDER
            + """
            <dubbo:service interface="${shop}" ref="stall" group="late" delay="3600000"/>
            <dubbo:service interface="${shop}" ref="stall" group="soon" delay="1"/>
            <dubbo:service interface="${shop}" ref="stall" group="now" delay="-1"/>
            """);

    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(contexts.registered("providers"))
                    .map(url -> url.getParameter("group"))
                    .containsExactlyInAnyOrder("soon", "now"));
  }

  @Test
  void aChildContextJoinsItsParentsApplicationAndTakesOnlyItsOwnServicesAway() {
    var parent = contexts.start(PROVIDER + SERVICE + "<dubbo:provider weight='7'/>");
    var child =
        contexts.load(
            STALL + REFERENCE + "<dubbo:service interface='${shop}' ref='stall' group='child'/>");
    child.setParent(parent);
    child.refresh();
    assertThat(child.getBean("shop", Shop.class).count()).isEqualTo(1);
    assertThat(contexts.registered("providers"))
        .map(url -> url.getParameter("weight"))
        .containsExactly("7", "7");

    child.close();

    assertThat(contexts.registered("providers"))
        .map(url -> url.getParameter("group", ""))
        .containsExactly("");
  }

  @Test
  void aClosedChildContextClosesItsOwnReferences() {
    var parent = contexts.start(PROVIDER + SERVICE + REFERENCE);
    for (int i = 0; i < 10; i++) {
      var child =
          contexts.load(
              "<dubbo:reference id='own' interface='${shop}' scope='remote' owner='child'/>");
      child.setParent(parent);
      child.refresh();
      Shop own = child.getBean("own", Shop.class);
      own.count();

      child.close();

      assertThatThrownBy(own::count).hasMessageContaining("is closed");
    }

    assertThat(parent.getBean(Covey.class).snapshot().references()).hasSize(1);
    assertThat(parent.getBean("shop", Shop.class).count()).isPositive();
    await().until(() -> contexts.registered("consumers").size() == 1);
  }

  /** Boot proxies by subclassing, as it does for an interface with {@code @Validated}. */
  @ParameterizedTest
  @ValueSource(strings = {"", SERVICE})
  void springCanSubclassAReference(String servedHere) {
    contexts.start(PROVIDER + SERVICE);
    var context =
        contexts.start(
            PROVIDER
                + servedHere
                + REFERENCE
                + "<bean id='advice' class='org.springframework.aop.interceptor.DebugInterceptor'/>"
                + "<bean class='org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator' p:beanNames='shop' p:interceptorNames='advice' p:proxyTargetClass='true'/>");

    assertThat(context.getBean("shop", Shop.class).count()).isPositive();
    assertThat(context.getBean(DebugInterceptor.class).getCount()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<dubbo:service interface='${shop}' ref='stall' group='bad' retries='x'/>",
        "<dubbo:reference interface='${shop}' group='nobody'/>",
        "<dubbo:reference id='r' interface='java.lang.Runnable' check='false'/>"
            + "<bean class='java.lang.Integer' depends-on='r,covey'/>",
        "<!-- Only the listener fails. -->"
      })
  void aFailedStartLeavesNoThreadPortOrEntry(String mistake) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    int port;
    try (var free = new ServerSocket(0, 1, loopback)) {
      port = free.getLocalPort();
    }
    var context =
        contexts.load(
            CONSUMER + STALL + "<dubbo:protocol port='" + port + "'/>" + SERVICE + mistake);
    on(
        context,
        ContextRefreshedEvent.class,
        () -> {
          throw new IllegalStateException("the very last step");
        });

    assertThatThrownBy(context::refresh).isInstanceOf(RuntimeException.class);

    assertThat(contexts.registered("providers")).isEmpty();
    new ServerSocket(port, 1, loopback).close();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .map(Thread::getName)
                    .noneMatch(name -> name.matches("covey.*|Curator.*|.*-(Send|Event)Thread.*")));
  }

  private static void on(
      GenericXmlApplicationContext context, Class<? extends ApplicationEvent> type, Runnable task) {
    ApplicationListener<ApplicationEvent> listener =
        event -> {
          if (type.isInstance(event)) {
            task.run();
          }
        };
    context.addApplicationListener(listener);
  }

  @Test
  void theAdminPortCanBeSetByVariablesAndIsReadyOnceTheContextIs() {
    var context = contexts.load(Contexts.PROVIDER + Contexts.SERVICE);
    context
        .getEnvironment()
        .getPropertySources()
        .addFirst(
            new MapPropertySource("mine", Map.of("DUBBO_APPLICATION_PARAMETERS_ADMIN_PORT", "0")));

    context.refresh();

    Covey covey = context.getBean(Covey.class);
    assertThat(covey.adminAddress()).isPresent();
    assertThat(covey.snapshot().notReadyBecause()).isEmpty();
    context.stop();
    assertThat(covey.snapshot().notReadyBecause()).isNotEmpty();
    context.start();
    assertThat(covey.snapshot().notReadyBecause()).isEmpty();
  }
}
