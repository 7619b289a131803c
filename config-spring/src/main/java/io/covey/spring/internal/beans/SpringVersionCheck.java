package io.covey.spring.internal.beans;

import io.covey.rpc.ConfigurationException;
import java.util.Objects;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.SpringVersion;

/**
 * Refuses a Spring that is too old. Boot runs it first, before such a Spring fails to read Covey's
 * class files.
 */
public final class SpringVersionCheck
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  @Override
  public void initialize(ConfigurableApplicationContext context) {
    run();
  }

  static void run() {
    String version = Objects.requireNonNullElse(SpringVersion.getVersion(), "");
    if (version.matches("([0-4]|5\\.[0-2])\\..*")) {
      throw new ConfigurationException(
          "Spring is " + version + "; Covey needs 5.3 or later, as Boot has from 2.5");
    }
  }
}
