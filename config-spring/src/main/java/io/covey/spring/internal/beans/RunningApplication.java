package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.registry.Registry;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.Property;
import io.covey.spring.internal.properties.PropertySources;
import java.util.List;
import java.util.function.Function;

/** A Covey that has started, with the configuration in force. */
public record RunningApplication(Configuration configuration, Covey covey) {
  /**
   * Starts it, with the properties of its configuration centre if that has any.
   *
   * @param local what {@code configure} makes of the properties outside the centre
   */
  public static RunningApplication start(
      Configuration local,
      PropertySources sources,
      Function<List<Property>, Configuration> configure,
      Function<Configuration, Covey> start) {
    // Covey is started to read the centre's properties. Most centres hold none, and then this
    // instance is kept. Otherwise it is started again with them.
    Covey first = start.apply(local);
    List<Registry.Rule> files;
    try {
      files = local.readCentreFiles(first);
    } catch (RuntimeException e) {
      first.close();
      throw e;
    }
    if (files.isEmpty()) {
      return new RunningApplication(local, first);
    }
    first.close();
    Configuration full = configure.apply(sources.with(files));
    return new RunningApplication(full, start.apply(full));
  }
}
