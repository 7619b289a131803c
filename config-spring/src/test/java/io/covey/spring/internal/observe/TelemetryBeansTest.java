package io.covey.spring.internal.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.io.ByteArrayResource;

class TelemetryBeansTest {
  private static final String XML =
      """
      <beans xmlns="http://www.springframework.org/schema/beans"
          xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://www.springframework.org/schema/beans
            http://www.springframework.org/schema/beans/spring-beans.xsd
            http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">
        <dubbo:application name="shop"><dubbo:parameter key="host" value="127.0.0.1"/></dubbo:application>
        <dubbo:service interface="%1$s" ref="bell" scope="local"/>
        <dubbo:reference id="remote" interface="%1$s" scope="local"/>
      </beans>
      """
          .formatted(Bell.class.getName());

  public interface Bell {
    String ring();
  }

  private static GenericXmlApplicationContext context() {
    var context = new GenericXmlApplicationContext();
    context.load(new ByteArrayResource(XML.getBytes(UTF_8)));
    context.registerBean("bell", Bell.class, () -> () -> "ding");
    new ObservabilityInitializer().initialize(context);
    return context;
  }

  @Test
  void registriesAreJoinedEvenIfOneDependsOnAReference() {
    var observed = new ArrayList<String>();
    var observations = ObservationRegistry.create();
    observations
        .observationConfig()
        .observationHandler((Observation.Context started) -> observed.add(started.getName()));
    try (var context = context()) {
      context.registerBean(ObservationRegistry.class, () -> observations);
      context.registerBean(
          MeterRegistry.class, SimpleMeterRegistry::new, bean -> bean.setDependsOn("remote"));
      context.refresh();

      context.getBean("remote", Bell.class).ring();

      MeterRegistry meters = context.getBean(MeterRegistry.class);
      assertThat(meters.get("covey.consumer.calls").timer().count()).isOne();
      assertThat(meters.get("covey.consumer.in.flight").gauge().value()).isZero();
      assertThat(observed).containsExactly("covey.observed.call", "covey.observed.request");
    }
  }

  @Test
  void withoutRegistriesCoveyGetsNoTelemetry() {
    try (var context = context()) {
      context.refresh();

      assertThat(context.getBean("remote", Bell.class).ring()).isEqualTo("ding");
      assertThat(ObservabilityInitializer.telemetryOf(context)).isEmpty();
    }
  }
}
