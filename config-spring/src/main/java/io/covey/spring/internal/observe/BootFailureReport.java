package io.covey.spring.internal.observe;

import io.covey.rpc.ConfigurationException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/**
 * Has Boot print a mistake in Covey's configuration in place of the chain of beans that it stopped.
 * Listed in {@code spring.factories}.
 */
public final class BootFailureReport extends AbstractFailureAnalyzer<ConfigurationException> {
  @Override
  protected FailureAnalysis analyze(Throwable failure, ConfigurationException cause) {
    return new FailureAnalysis(cause.getMessage(), null, cause);
  }
}
