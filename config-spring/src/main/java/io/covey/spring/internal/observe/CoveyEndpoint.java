package io.covey.spring.internal.observe;

import io.covey.Covey;
import io.covey.Snapshot;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** {@code /actuator/covey}. */
@Endpoint(id = "covey")
final class CoveyEndpoint {
  private final Covey covey;

  CoveyEndpoint(Covey covey) {
    this.covey = covey;
  }

  @ReadOperation
  public Snapshot snapshot() {
    return covey.snapshot();
  }
}
