package io.covey.spring.internal.observe;

import io.covey.Covey;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.availability.ApplicationAvailabilityBean;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.AvailabilityState;
import org.springframework.boot.availability.ReadinessState;

/**
 * Boot's availability, which also refuses traffic while Covey is not ready. It asks Covey each
 * time: publishing events would race with Boot's own, and overwrite those of the application.
 */
final class BootReadiness extends ApplicationAvailabilityBean {
  private final Supplier<Covey> covey;

  private BootReadiness(Supplier<Covey> covey) {
    this.covey = covey;
  }

  /** Has it take the place of Boot's own bean. An application's subclass is left alone. */
  static void install(ConfigurableListableBeanFactory beans, Supplier<Covey> covey) {
    beans.addBeanPostProcessor(
        new BeanPostProcessor() {
          @Override
          public Object postProcessBeforeInitialization(Object bean, String name) {
            return bean.getClass() == ApplicationAvailabilityBean.class
                ? new BootReadiness(covey)
                : bean;
          }
        });
  }

  @Override
  public <S extends AvailabilityState> @Nullable AvailabilityChangeEvent<S> getLastChangeEvent(
      Class<S> type) {
    AvailabilityChangeEvent<S> last = super.getLastChangeEvent(type);
    if (last != null
        && ReadinessState.ACCEPTING_TRAFFIC.equals(last.getState())
        && !covey.get().application().notReadyBecause().isEmpty()) {
      return new AvailabilityChangeEvent<>(this, type.cast(ReadinessState.REFUSING_TRAFFIC));
    }
    return last;
  }
}
