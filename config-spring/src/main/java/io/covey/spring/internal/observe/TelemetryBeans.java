package io.covey.spring.internal.observe;

import io.covey.MicrometerTelemetry;
import io.covey.Telemetry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;

/**
 * Makes Covey's telemetry from the context's Micrometer registries. Covey starts before any
 * ordinary bean may be made, and a registry may itself depend on a reference. So Covey gets
 * forwarding registries, which are connected to the real ones once all singletons exist.
 */
final class TelemetryBeans
    implements BeanFactoryPostProcessor, PriorityOrdered, SmartInitializingSingleton {
  private final List<Telemetry> telemetry = new ArrayList<>();
  private final List<Runnable> joins = new ArrayList<>();

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    // Tracing is outermost, so that a timer is recorded while its span is still open.
    if (hasBean(beans, "io.micrometer.observation.ObservationRegistry")) {
      telemetry.add(LateObservations.of(beans, joins));
    }
    if (hasBean(beans, "io.micrometer.core.instrument.MeterRegistry")) {
      telemetry.add(LateMeters.of(beans, joins));
    }
  }

  List<Telemetry> telemetry() {
    return List.copyOf(telemetry);
  }

  private static boolean hasBean(ListableBeanFactory beans, String typeName) {
    ClassLoader loader = TelemetryBeans.class.getClassLoader();
    if (!ClassUtils.isPresent(typeName, loader)) {
      return false;
    }
    Class<?> type = ClassUtils.resolveClassName(typeName, loader);
    return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false).length > 0;
  }

  @Override
  public void afterSingletonsInstantiated() {
    joins.forEach(Runnable::run);
  }

  /** A separate class, so that the outer one loads without Micrometer. */
  private static final class LateMeters {
    static Telemetry of(ListableBeanFactory beans, List<Runnable> joins) {
      var proxy = new CompositeMeterRegistry();
      ObjectProvider<MeterRegistry> real = beans.getBeanProvider(MeterRegistry.class);
      joins.add(
          () -> {
            MeterRegistry primary = real.getIfUnique();
            (primary == null ? real.stream() : Stream.of(primary)).forEach(proxy::add);
          });
      return MicrometerTelemetry.metrics(proxy);
    }
  }

  private static final class LateObservations implements ObservationRegistry {
    private volatile ObservationRegistry real = NOOP;

    static Telemetry of(ListableBeanFactory beans, List<Runnable> joins) {
      var proxy = new LateObservations();
      joins.add(
          () ->
              proxy.real =
                  beans.getBeanProvider(ObservationRegistry.class).getIfUnique(() -> NOOP));
      return MicrometerTelemetry.tracing(proxy);
    }

    @Override
    public @Nullable Observation getCurrentObservation() {
      return real.getCurrentObservation();
    }

    @Override
    public Observation.@Nullable Scope getCurrentObservationScope() {
      return real.getCurrentObservationScope();
    }

    @Override
    public void setCurrentObservationScope(Observation.@Nullable Scope scope) {
      real.setCurrentObservationScope(scope);
    }

    @Override
    public ObservationConfig observationConfig() {
      return real.observationConfig();
    }

    @Override
    public boolean isNoop() {
      return real.isNoop();
    }
  }
}
