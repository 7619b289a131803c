package io.covey.compat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.annotation.DubboReference;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.config.spring.context.annotation.EnableDubboConfig;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.service.EchoService;
import org.apache.dubbo.rpc.service.GenericService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.io.ByteArrayResource;

/** Dubbo's configuration objects, in plain Java and as beans. */
class JavaConfigTest {
  @AfterEach
  void reset() {
    DubboBootstrap.reset();
  }

  private static ProtocolConfig loopback() {
    var protocol = new ProtocolConfig("dubbo", 0);
    protocol.setHost("127.0.0.1");
    return protocol;
  }

  private static ServiceConfig<Desk> service() {
    var service = new ServiceConfig<Desk>();
    service.setInterface(Desk.class);
    service.setRef(
        new Desk.Clerk(
            "north",
            question ->
                RpcContext.getContext().getUrl().getApplication()
                    + RpcContext.getContext().getUrl().getParameter("note", "")));
    return service;
  }

  private static ReferenceConfig<Desk> reference() {
    var reference = new ReferenceConfig<Desk>();
    reference.setInterface(Desk.class);
    return reference;
  }

  @Test
  void aBootstrapCanBeStoppedAndUsedAgain() throws Exception {
    for (String name : List.of("first", "second")) {
      ServiceConfig<Desk> service = service();
      DubboBootstrap bootstrap =
          DubboBootstrap.getInstance()
              .application(name)
              .protocol(loopback())
              .service(service)
              .reference(reference())
              .start();
      CompletableFuture<?> waiting = CompletableFuture.runAsync(bootstrap::await);

      assertThat(bootstrap.getCache().get(Desk.class).ask("x")).isEqualTo(name);
      assertThat(waiting).isNotDone();
      bootstrap.stop();
      waiting.get(30, TimeUnit.SECONDS);
      assertThat(service.isUnexported()).isTrue();
    }
  }

  @Test
  void aBadSettingIsNamedWithItsObjectAndNothingIsLeftRunning() {
    ServiceConfig<Desk> service = service();
    ReferenceConfig<Desk> reference = reference();
    reference.setCluster("failsoft");
    DubboBootstrap bootstrap =
        DubboBootstrap.getInstance().protocol(loopback()).service(service).reference(reference);

    assertThatThrownBy(bootstrap::start)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(
            "ReferenceConfig " + Desk.class.getName(), "cluster is \"failsoft\"");
    assertThat(service.isExported()).isFalse();
  }

  @Test
  void aSecondStartThatFailsLeavesWhatWasRunning() {
    ServiceConfig<Desk> service = service();
    DubboBootstrap bootstrap =
        DubboBootstrap.getInstance()
            .application("first")
            .protocol(loopback())
            .service(service)
            .start();
    ReferenceConfig<Desk> wrong = reference();
    wrong.setCluster("failsoft");

    assertThatThrownBy(() -> bootstrap.reference(wrong).start())
        .isInstanceOf(ConfigurationException.class);
    assertThat(reference().get().ask("x")).isEqualTo("first");
  }

  @Test
  void aServiceNeedsAnImplementation() {
    ServiceConfig<Desk> service = service();
    service.setRef(null);

    assertThatThrownBy(service::export)
        .hasMessageContainingAll("ServiceConfig " + Desk.class.getName(), "ref is missing");
  }

  @Test
  void anotherProtocolIsRefusedByName() {
    ServiceConfig<Desk> service = service();
    service.setProtocol(new ProtocolConfig("tri"));

    assertThatThrownBy(service::export)
        .hasMessageContainingAll("ProtocolConfig tri", "Covey speaks no other protocol");
  }

  @EnableDubboConfig
  static class Beans {
    @DubboReference Desk desk;

    @Bean
    ApplicationConfig application() {
      var application = new ApplicationConfig("beans");
      application.setParameters(Map.of("note", "#{is no expression}"));
      return application;
    }

    @Bean
    ProtocolConfig protocol() {
      return loopback();
    }

    @Bean
    ServiceConfig<Desk> served() {
      return service();
    }
  }

  @Test
  void aServiceConfigBeanIsServedForAsLongAsItsContextRuns() {
    ServiceConfig<?> service;
    try (var context = new AnnotationConfigApplicationContext(Beans.class)) {
      service = context.getBean(ServiceConfig.class);

      assertThat(context.getBean(Beans.class).desk.ask("x")).isEqualTo("beans#{is no expression}");
      assertThat(reference().get().ask("x")).startsWith("beans");
    }
    assertThat(service.isExported()).isFalse();
  }

  @EnableDubboConfig
  static class TooEarly {
    @Bean
    InitializingBean first() {
      return () -> reference().get();
    }

    @Bean
    ApplicationConfig application() {
      reference().get();
      return new ApplicationConfig("early");
    }
  }

  @Test
  void aCallFromInsideTheConfigurationIsRefused() {
    assertThatThrownBy(() -> new AnnotationConfigApplicationContext(TooEarly.class))
        .rootCause()
        .hasMessageContaining("while a bean that configures Dubbo is being created");
  }

  @Test
  void aGenericReferenceInXmlIsABeanOfDubbosType() {
    String xml =
        """
        <beans xmlns="http://www.springframework.org/schema/beans" xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
            xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
            xsi:schemaLocation="http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd
              http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd">
          <dubbo:application name="xml"/>
          <dubbo:reference id="shop" interface="com.example.Shop" generic="true" url="dubbo://127.0.0.1:1" check="false"/>
        </beans>
        """;
    try (var context =
        new GenericXmlApplicationContext(new ByteArrayResource(xml.getBytes(UTF_8)))) {
      assertThat(context.getBean(GenericService.class))
          .isInstanceOf(EchoService.class)
          .isSameAs(context.getBean(io.covey.rpc.GenericService.class));
    }
  }
}
