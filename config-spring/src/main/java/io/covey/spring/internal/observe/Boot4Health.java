package io.covey.spring.internal.observe;

import io.covey.Covey;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** The {@link Verdict} in the types of Spring Boot 4. */
record Boot4Health(Covey covey) implements HealthIndicator {
  @Override
  public Health health() {
    Verdict verdict = Verdict.on(covey.snapshot());
    return Health.status(verdict.status()).withDetails(verdict.details()).build();
  }
}
