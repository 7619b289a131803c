package io.covey.spring.internal.beans;

import static java.util.Objects.requireNonNull;

import io.covey.Telemetry;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.bridge.SpringBridge;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.Endpoint;
import io.covey.spring.internal.model.Kind;
import io.covey.spring.internal.model.Property;
import io.covey.spring.internal.observe.ObservabilityInitializer;
import io.covey.spring.internal.properties.PropertySources;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * The application of one context: its own, or the one that it shares with its parent. Thread-safe.
 *
 * <p>It usually starts before any bean is created. Where beans configure it, it has to wait for
 * Spring to inject those, and starts when it is first needed.
 */
final class ContextApplication {
  private static final String BEAN_OVERRIDES =
      "org.springframework.test.context.bean.override.internalBeanOverridePostProcessor";

  private final ConfigurableListableBeanFactory beans;
  private final ClassLoader loader;
  private final PropertySources sources;
  private final Placeholders placeholders;
  private final ContextBeanLookup lookup;
  private final List<ConfigElement> declared;
  private final @Nullable Supplier<List<ConfigElement>> configBeans;
  private final Supplier<@Nullable RunningApplication> enclosing;
  private final ThreadLocal<Boolean> readingBeans = ThreadLocal.withInitial(() -> false);
  private volatile @Nullable RunningApplication running;

  ContextApplication(
      ConfigurableListableBeanFactory beans,
      ClassLoader loader,
      PropertySources sources,
      List<ConfigElement> declared,
      Supplier<@Nullable RunningApplication> enclosing) {
    this.beans = beans;
    this.loader = loader;
    this.sources = sources;
    this.placeholders = new Placeholders(beans);
    this.lookup = new ContextBeanLookup(beans);
    this.declared = List.copyOf(declared);
    this.configBeans = SpringBridge.installed().configBeans(beans);
    this.enclosing = enclosing;
  }

  /** Whether the context has any use for Covey. */
  boolean isWanted() {
    return startsLate()
        || declared.stream().anyMatch(element -> element.kind() != Kind.ANNOTATION)
        || sources.describeAnApplication();
  }

  boolean startsLate() {
    return configBeans != null;
  }

  /** Starts it on first use. */
  RunningApplication running() {
    RunningApplication known = running;
    return known == null ? start(readBeans()) : known;
  }

  /** Holds no lock of its own, as Spring takes its locks to create the beans. */
  private List<ConfigElement> readBeans() {
    if (configBeans == null) {
      return declared;
    } else if (readingBeans.get()) {
      throw new ConfigurationException(
          "A call or an export is made while a bean that configures Dubbo is being created; make it later");
    }
    readingBeans.set(true);
    try {
      return Stream.concat(declared.stream(), configBeans.get().stream()).toList();
    } finally {
      readingBeans.remove();
    }
  }

  private synchronized RunningApplication start(List<ConfigElement> elements) {
    RunningApplication started = running;
    if (started != null) {
      return started;
    }
    RunningApplication parent = enclosing.get();
    Function<List<Property>, Configuration> configure =
        properties ->
            new Configuration(
                elements,
                placeholders,
                properties,
                placeholders::substitute,
                parent == null ? null : parent.configuration());
    Configuration local = configure.apply(sources.local());
    if (local.joinsParent()) {
      started = new RunningApplication(local, requireNonNull(parent).covey());
    } else {
      List<Telemetry> telemetry = ObservabilityInitializer.telemetryOf(beans);
      started =
          RunningApplication.start(
              local,
              sources,
              configure,
              each -> each.start(loader, lookup, telemetry, replacesBeans()));
      started
          .covey()
          .application()
          .startState()
          .hold("Spring is still starting, or a ReadinessGate has not opened");
    }
    checkReferences(started);
    running = started;
    started.configuration().logIgnored();
    return started;
  }

  /**
   * Whether this is the context of a test with {@code @MockitoBean} or the like, which should need
   * no registry.
   */
  private boolean replacesBeans() {
    return beans.containsLocalBean(BEAN_OVERRIDES);
  }

  private static void checkReferences(RunningApplication started) {
    try {
      started.configuration().references().forEach(each -> each.checkReference(started.covey()));
    } catch (RuntimeException e) {
      if (!started.configuration().joinsParent()) {
        started.covey().close();
      }
      throw e;
    }
  }

  /** The beans of the references that were declared. */
  List<ReferenceFactoryBean<?>> references() {
    List<Endpoint> known =
        startsLate()
            ? Configuration.outlineReferences(declared, placeholders)
            : running().configuration().references();
    return IntStream.range(0, known.size())
        .<ReferenceFactoryBean<?>>mapToObj(
            i -> beanOf(known.get(i), () -> running().configuration().references().get(i)))
        .toList();
  }

  /** The bean of a reference that was found after the others. */
  ReferenceFactoryBean<?> lateReference(ConfigElement element) {
    Supplier<Endpoint> endpoint = () -> running().configuration().late(element, null);
    return beanOf(
        startsLate()
            ? Configuration.outlineReferences(List.of(element), placeholders).get(0)
            : endpoint.get(),
        endpoint);
  }

  private ReferenceFactoryBean<?> beanOf(Endpoint outline, Supplier<Endpoint> endpoint) {
    return new ReferenceFactoryBean<>(
        outline.element(), outline.loadInterface(loader), endpoint, this);
  }

  List<ServiceBean> services() {
    return exported().map(each -> ServiceBean.of(each, loader, beans)).toList();
  }

  boolean serves(Endpoint reference) {
    return exported().anyMatch(each -> each.interfaceName().equals(reference.interfaceName()));
  }

  private Stream<Endpoint> exported() {
    return running().configuration().services().stream().filter(Endpoint::isExported);
  }

  /** Whether a reference that is asked for now must put off connecting. */
  boolean isBusy() {
    return running == null || lookup.isCreatingOne();
  }

  /** Closes its Covey if it has started one, and returns whether it had. */
  boolean closeOwn() {
    RunningApplication started = running;
    if (started == null || started.configuration().joinsParent()) {
      return false;
    }
    started.covey().close();
    return true;
  }
}
