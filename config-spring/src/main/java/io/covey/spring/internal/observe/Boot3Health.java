package io.covey.spring.internal.observe;

import io.covey.Covey;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;

/** The {@link HealthReport} in the types of Spring Boot 3. */
record Boot3Health(Covey covey) implements HealthIndicator {
  @Override
  public Health health() {
    HealthReport report = HealthReport.on(covey.snapshot());
    return Health.status(report.status()).withDetails(report.details()).build();
  }
}
