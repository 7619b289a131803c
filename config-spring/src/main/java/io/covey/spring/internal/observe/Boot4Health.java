package io.covey.spring.internal.observe;

import io.covey.Covey;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** The {@link HealthReport} in the types of Spring Boot 4. */
record Boot4Health(Covey covey) implements HealthIndicator {
  @Override
  public Health health() {
    HealthReport report = HealthReport.on(covey.snapshot());
    return Health.status(report.status()).withDetails(report.details()).build();
  }
}
