package io.covey.compat.internal.config;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.dubbo.common.config.ReferenceCache;
import org.apache.dubbo.common.utils.StringUtils;
import org.apache.dubbo.config.ReferenceConfigBase;
import org.jspecify.annotations.Nullable;

/** A deployment's references, by their service keys. */
public record CachedReferences(Deployment deployment) implements ReferenceCache {
  @Override
  @SuppressWarnings("unchecked") // Equal keys name one interface.
  public <T> T get(ReferenceConfigBase<T> config, boolean check) {
    ReferenceConfigBase<?> known = twinOf(config).orElse(null);
    if (known == null) {
      Deployments.give(config, deployment);
    }
    return (T) (known == null ? config : known).get(check);
  }

  @Override
  public <T> @Nullable T get(Class<T> type) {
    return first(config -> type.getName().equals(config.getInterface()), type);
  }

  @Override
  public <T> @Nullable T get(String serviceKey, Class<T> type) {
    return first(config -> keyOf(config).equals(serviceKey), type);
  }

  private <T> @Nullable T first(Predicate<ReferenceConfigBase<?>> test, Class<T> type) {
    return deployment.references().stream()
        .filter(test)
        .map(ReferenceConfigBase::get)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElse(null);
  }

  @Override
  public <T> void destroy(ReferenceConfigBase<T> config) {
    twinOf(config).ifPresent(ReferenceConfigBase::destroy);
  }

  @Override
  public void destroyAll() {
    deployment.references().forEach(ReferenceConfigBase::destroy);
  }

  /**
   * The config itself if it has been made, else one that calls the same service in the same way.
   */
  private Optional<ReferenceConfigBase<?>> twinOf(ReferenceConfigBase<?> config) {
    List<ReferenceConfigBase<?>> made = deployment.references();
    return made.contains(config)
        ? Optional.of(config)
        : made.stream()
            .filter(
                other ->
                    keyOf(other).equals(keyOf(config))
                        && Objects.equals(other.getGeneric(), config.getGeneric()))
            .findFirst();
  }

  private static String keyOf(ReferenceConfigBase<?> config) {
    return (StringUtils.isEmpty(config.getGroup()) ? "" : config.getGroup() + '/')
        + config.getInterface()
        + (StringUtils.isEmpty(config.getVersion()) ? "" : ':' + config.getVersion());
  }
}
