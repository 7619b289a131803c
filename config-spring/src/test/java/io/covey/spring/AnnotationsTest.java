package io.covey.spring;

import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.REFERENCE;
import static io.covey.spring.Contexts.SERVICE;
import static io.covey.spring.Contexts.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.GenericService;
import io.covey.spring.annotation.DubboReference;
import io.covey.spring.annotation.DubboService;
import io.covey.spring.annotation.Method;
import io.covey.spring.annotation.ReferenceBean;
import io.covey.spring.scanned.Market;
import io.covey.spring.scoped.PopUp;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.GenericXmlApplicationContext;

/** Annotations, without Boot and beside XML. */
class AnnotationsTest {
  @RegisterExtension final Contexts contexts = new Contexts();

  static class Customer {
    @DubboReference(version = "1")
    Shop shop;

    @Autowired Shop byType;
  }

  static class Regular extends Customer {
    Shop favourite;

    @DubboReference(version = "1")
    void setFavourite(Shop favourite) {
      this.favourite = favourite;
    }
  }

  @Test
  void aScannedServiceIsServedWithItsAttributes() {
    load(PROVIDER + "<dubbo:provider weight='7' timeout='5'/>", Market.class).refresh();

    assertThat(contexts.registered("providers").get(0).getParameters())
        .containsAllEntriesOf(Map.of("version", "1", "timeout", "60000", "weight", "7"))
        .containsAllEntriesOf(Map.of("a", "1", "b", "2", "c", "3"))
        .containsAllEntriesOf(Map.of("count.retries", "0", "count.return", "false"));
  }

  @Test
  void xmlScansTooAndAClassThatIsABeanAlreadyStaysOne() {
    var provider =
        contexts.start(
            PROVIDER
                + "<dubbo:annotation package='io.covey.spring.scanned'/>"
                + "<bean id='mine' class='io.covey.spring.scanned.Market$Booth'/>");

    assertThat(provider.getBeanNamesForType(Market.Booth.class)).containsExactly("mine");
    assertThat(contexts.registered("providers")).hasSize(1);
  }

  @Test
  void aServiceOutsideTheScannedPackagesIsNotServed() {
    load(PROVIDER, Market.Booth.class).refresh();

    assertThat(contexts.registered("providers")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "<dubbo:reference id='shop' interface='${shop}' version='1'/>"})
  void fieldsAndSettersWithTheSameSettingsShareOneBean(String xml) {
    load(PROVIDER, Market.class).refresh();
    var consumer = load(CONSUMER + xml, Regular.class);
    consumer.refresh();
    Regular regular = consumer.getBean(Regular.class);

    assertThat(regular.shop.sell("tea")).isEqualTo("tea from booth");
    assertThat(List.of(regular.favourite, regular.byType, consumer.getBean("favourite")))
        .allSatisfy(other -> assertThat(other).isSameAs(regular.shop));
  }

  @Test
  void anObjectThatIsWiredLaterGetsItsReference() {
    load(PROVIDER, Market.class).refresh();
    var late =
        new Object() {
          @DubboReference(version = "1")
          Shop shop;
        };

    contexts.start(CONSUMER).getAutowireCapableBeanFactory().autowireBean(late);

    assertThat(late.shop.sell("tea")).isEqualTo("tea from booth");
  }

  @Configuration
  static class Factories {
    @Bean
    @DubboService(group = "north", timeout = 60_000)
    Shop northern() {
      return new Shop.Stall();
    }

    @Bean
    @DubboReference(group = "north", scope = "remote")
    ReferenceBean<Shop> remote() {
      return new ReferenceBean<>();
    }

    @Bean
    @DubboService(interfaceName = "no.Such", timeout = 60_000)
    Echo echo() {
      return new Echo();
    }

    @Bean
    @DubboReference(interfaceName = "no.Such")
    ReferenceBean<GenericService> untyped() {
      return new ReferenceBean<>();
    }
  }

  @Test
  void beanMethodsServeAndRefer() {
    var context = load(PROVIDER, Factories.class);
    context.refresh();

    assertThat(context.getBean("remote", Shop.class).sell("tea")).isEqualTo("tea from stall");
    String[] types = {"int"};
    assertThat(
            context
                .getBean("untyped", GenericService.class)
                .$invoke("say", types, new Object[] {1}))
        .isEqualTo("say 1");
  }

  static class Echo implements GenericService {
    @Override
    public Object $invoke(String method, String[] types, Object[] arguments) {
      return method + ' ' + arguments[0];
    }
  }

  @Test
  void genericXmlNeedsNoInterfaceOnEitherSide() {
    load(PROVIDER
            + "<bean id='echo' class='io.covey.spring.AnnotationsTest$Echo'/>"
            + "<dubbo:service interface='no.Such' ref='echo' timeout='60000'/>")
        .refresh();
    var consumer =
        contexts.start(CONSUMER + "<dubbo:reference interface='no.Such' generic='True'/>");

    String[] types = {"java.lang.String"};
    assertThat(consumer.getBean(GenericService.class).$invoke("say", types, new Object[] {"hi"}))
        .isEqualTo("say hi");
  }

  static class Shared {
    @DubboReference static Shop shop;
  }

  @Test
  void aStaticFieldIsInjected() {
    contexts.start(PROVIDER + SERVICE);
    load(CONSUMER, Shared.class).refresh();
    assertThat(Shared.shop.count()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aServiceInAProxiedScopeIsServedByItsCurrentInstance(boolean scanned) {
    (scanned
            ? load(PROVIDER + "<dubbo:annotation package='io.covey.spring.scoped'/>")
            : load(PROVIDER, ScopedMethod.class))
        .refresh();
    Shop shop = contexts.start(CONSUMER + REFERENCE).getBean(Shop.class);
    assertThat(contexts.registered("providers")).hasSize(1);
    assertThat(shop.sell("tea")).isNotEqualTo(shop.sell("tea"));
  }

  static class ScopedMethod {
    @Bean
    @DubboService(timeout = 60_000)
    @Scope(value = "prototype", proxyMode = ScopedProxyMode.INTERFACES)
    Shop popUp() {
      return new PopUp();
    }
  }

  static class Unmigrated {
    @org.apache.dubbo.config.annotation.Reference Shop shop;
  }

  static class Static {
    @DubboReference static final Shop SHOP = null;
  }

  static class NoInterface {
    @DubboReference String shop;
  }

  static class WrongType {
    @DubboReference(interfaceClass = Shop.class, check = false)
    Runnable shop;
  }

  static class BadValue {
    @DubboReference(cluster = "failsoft")
    Shop shop;
  }

  static class Callback {
    @DubboReference(methods = @Method(name = "sell", onreturn = "a.b"))
    Shop shop;
  }

  static class OddParameters {
    @DubboReference(parameters = "lonely")
    Shop shop;
  }

  @ParameterizedTest
  @CsvSource({
    "Unmigrated, import Covey's from io.covey.spring.annotation",
    "Static, a constant",
    "NoInterface, not a service interface",
    "WrongType, expected java.lang.Runnable",
    "BadValue, failsoft",
    "Callback, the name of a bean",
    "OddParameters, lonely has no value"
  })
  void aMistakeNamesTheClass(String name, String problem) throws ClassNotFoundException {
    Class<?> wrong = Class.forName(getClass().getName() + '$' + name);

    failureOf(load(CONSUMER, wrong)).contains(wrong.getName(), problem);
  }

  private GenericXmlApplicationContext load(String xml, Class<?>... classes) {
    var context = contexts.load(xml);
    new AnnotatedBeanDefinitionReader(context).register(classes);
    return context;
  }
}
