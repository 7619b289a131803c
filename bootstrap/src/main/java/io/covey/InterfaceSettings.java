package io.covey;

import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.ConfigurationException;
import java.util.function.Consumer;

/**
 * The settings that services and references have in common. Not thread-safe.
 *
 * @param <B> the builder itself
 */
public abstract class InterfaceSettings<B extends InterfaceSettings<B>> extends CallSettings<B> {
  private final ServiceDescriptor<?> service;

  InterfaceSettings(ServiceDescriptor<?> service) {
    this.service = service;
  }

  /**
   * Tells apart implementations of one interface. A reference may give a list or {@code *}. The
   * default is no group.
   */
  public final B group(String group) {
    return parameter("group", group);
  }

  /**
   * Tells apart versions of one interface. A reference may give {@code *}. The default is no
   * version.
   */
  public final B version(String version) {
    return parameter("version", version);
  }

  /** The tag that a service carries, or that a reference's calls ask for. The default is none. */
  public final B tag(String tag) {
    return parameter("dubbo.tag", tag);
  }

  /** The registries to use, by id. The default is all; {@code N/A} is none. */
  public final B registries(String... ids) {
    return parameter("registry", String.join(",", ids));
  }

  /**
   * Gives one method settings of its own. A generic reference or service takes any name.
   *
   * @throws ConfigurationException if the interface has no such method
   */
  @SuppressWarnings("unchecked") // Only this package extends it, each class with itself as B.
  public final B method(String name, Consumer<MethodBuilder> settings) {
    if (!service.isGeneric() && !service.methodNames().contains(name)) {
      throw ConfigurationException.badValue(
          "method",
          name,
          "a method of " + service.name() + ": " + String.join(", ", service.methodNames()));
    }
    var method = new MethodBuilder();
    settings.accept(method);
    method.parameters.forEach((key, value) -> parameters.put(name + '.' + key, value));
    return (B) this;
  }
}
