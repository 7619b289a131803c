package io.covey.compat.internal.config;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.apache.dubbo.config.AbstractConfig;

/** The deployments of this JVM. Dubbo's Java API assumes that there is a default one. */
public final class Deployments {
  private static final Deployment DEFAULT = new Deployment();

  /** The others, while they hold any configuration. */
  private static final Set<Deployment> OTHERS = new CopyOnWriteArraySet<>();

  private Deployments() {}

  public static Deployment byDefault() {
    return DEFAULT;
  }

  public static Deployment another() {
    return new Deployment();
  }

  public static void give(AbstractConfig config, Deployment deployment) {
    deployment.add(config);
    if (deployment != DEFAULT) {
      OTHERS.add(deployment);
    }
  }

  public static Deployment ownerOf(AbstractConfig config) {
    return OTHERS.stream().filter(each -> each.has(config)).findFirst().orElse(DEFAULT);
  }

  static void stopped(Deployment deployment) {
    OTHERS.remove(deployment);
  }

  public static List<Deployment> all() {
    return Stream.concat(OTHERS.stream(), Stream.of(DEFAULT)).toList();
  }
}
