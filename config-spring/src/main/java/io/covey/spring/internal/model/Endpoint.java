package io.covey.spring.internal.model;

import io.covey.Covey;
import io.covey.ExportedService;
import io.covey.InterfaceSettings;
import io.covey.ReferenceBuilder;
import io.covey.ServiceBuilder;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.setting.Setting;
import io.covey.rpc.GenericService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A service or a reference, with what it inherits from its provider or consumer. Immutable. */
public final class Endpoint {
  private static final Setting<Boolean> INIT = Setting.flag("init", true);
  private static final Setting<Boolean> INJVM = Setting.flag("injvm", false);
  private static final Setting<Boolean> GENERIC = Setting.flag("generic", false);
  private static final Setting<Boolean> EXPORT = Setting.flag("export", true);
  private static final Setting<Integer> DELAY_MILLIS = Setting.number("delay", 0);

  private final ConfigElement element;
  private final ConfigElement defaults;
  private final Map<String, String> parameters = new HashMap<>();

  /** Where its settings come from, the strongest first. */
  private final List<ConfigElement> sources = new ArrayList<>();

  Endpoint(
      ConfigElement element,
      @Nullable ConfigElement defaults,
      ConfigElement application,
      List<ConfigElement> protocols) {
    this.element = element;
    this.defaults = defaults == null ? element : defaults;
    sources.add(element);
    sources.addAll(element.children(Kind.METHOD));
    if (application.get("registry") != null) {
      parameters.put("registry", application.require("registry"));
    }
    if (defaults != null) {
      sources.add(defaults);
      ElementParameters.override(parameters, defaults);
      parameters.keySet().removeIf(key -> isForThePort(defaults, key));
    }
    ElementParameters.override(parameters, element);
    if (parameters.remove(INJVM.name()) != null) {
      parameters.put("scope", get(INJVM) ? "local" : "remote");
    }
    if (element.kind() == Kind.SERVICE) {
      sources.addAll(protocols); // A port's settings are read by the first export.
    }
  }

  private static boolean isForThePort(ConfigElement defaults, String key) {
    return defaults.kind() == Kind.PROVIDER
        && ElementParameters.OF_A_PORT.contains(key)
        && defaults.get(key) != null;
  }

  public ConfigElement element() {
    return element;
  }

  /**
   * The interface's name with dots in place of {@code $}, so that two spellings of a nested
   * interface compare equal.
   */
  public String interfaceName() {
    return element.require("interface").replace('$', '.');
  }

  /** The type of a reference's bean, or the one that a service's bean must have. */
  public Class<?> loadInterface(ClassLoader loader) {
    String name = element.require("interface");
    if (isGeneric()) {
      return Bridge.installed().genericType();
    }
    // A nested interface may be written with a dot in place of the dollar sign.
    for (String spelling : List.of(name, name.replaceFirst("\\.(?=[^.]*$)", "\\$"))) {
      try {
        Class<?> type = Class.forName(spelling, false, loader);
        if (!type.isInterface()) {
          throw element.badValue("interface", "an interface, not a class");
        }
        return type;
      } catch (ClassNotFoundException notThisSpelling) {
        // Try the next one.
      }
    }
    throw element.badValue("interface", "the name of an interface on the class path");
  }

  /** Whether a reference is made at start-up even if no bean asks for it. */
  public boolean isEager() {
    return get(INIT) || "true".equalsIgnoreCase(parameters.get("check"));
  }

  public boolean isGeneric() {
    return get(GENERIC);
  }

  public boolean isExported() {
    return get(EXPORT);
  }

  /**
   * Reports a bad value of a reference now. Later, Spring would blame whichever bean needs the
   * reference first.
   */
  public void checkReference(Covey covey) {
    var settings = new HashMap<>(parameters);
    for (ConfigElement method : element.children(Kind.METHOD)) {
      ElementParameters.of(method)
          .forEach((key, value) -> settings.put(method.require("name") + '.' + key, value));
    }
    ErrorLocator.run(
        sources,
        () -> {
          covey.application().checkReference(element.require("interface"), settings);
          return this;
        });
  }

  public <T> T refer(Covey covey, Class<T> type) {
    ReferenceBuilder<?> builder =
        ErrorLocator.run(
            sources,
            () ->
                Bridge.installed().isGeneric(type)
                    ? covey.genericReference(element.require("interface"))
                    : covey.reference(type));
    String url = element.get("url");
    if (url != null) {
      builder.url(url);
    }
    configure(builder);
    if (!isEager()) {
      builder.check(false); // A bean that is injected with it may well start before any provider.
    }
    return type.cast(ErrorLocator.run(sources, builder::get));
  }

  /**
   * Checks the implementation and the methods now, and returns the step that serves it,
   * unregistered.
   */
  public <T> Supplier<ExportedService> prepareExport(
      Covey covey, Class<T> type, Object implementation) {
    boolean generic = Bridge.installed().isGeneric(type);
    if (!(generic ? GenericService.class : type).isInstance(implementation)) {
      throw element.badValue(
          element.get("class") == null ? "ref" : "class",
          "an implementation of %s, not a %s"
              .formatted(type.getName(), implementation.getClass().getName()));
    }
    ServiceBuilder<?> builder =
        ErrorLocator.run(
            sources,
            () ->
                generic
                    ? covey.genericService(
                        element.require("interface"), (GenericService) implementation)
                    : covey.service(type, type.cast(implementation)));
    configure(builder);
    // Dubbo's -1 means no delay.
    int delay = get(DELAY_MILLIS);
    if (delay > 0) {
      builder.delay(Duration.ofMillis(delay));
    }
    return () -> ErrorLocator.run(sources, builder::exportUnregistered);
  }

  private <T> T get(Setting<T> setting) {
    return (element.get(setting.name()) == null ? defaults : element).get(setting);
  }

  private void configure(InterfaceSettings<?> builder) {
    parameters.forEach(
        (key, value) -> ErrorLocator.run(sources, () -> builder.parameter(key, value)));
    for (ConfigElement method : element.children(Kind.METHOD)) {
      String name = method.require("name");
      Map<String, String> own = ElementParameters.of(method);
      ErrorLocator.run(
          List.of(method),
          () ->
              builder.method(
                  name,
                  settings ->
                      own.forEach(
                          (key, value) -> {
                            if (key.startsWith(".")) {
                              // A leading dot keeps a key out of the registry, so it goes before
                              // the method's name.
                              builder.parameter('.' + name + key, value);
                            } else {
                              settings.parameter(key, value);
                            }
                          })));
    }
  }
}
