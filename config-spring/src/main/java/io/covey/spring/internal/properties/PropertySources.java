package io.covey.spring.internal.properties;

import static java.util.Objects.requireNonNull;
import static org.springframework.core.env.StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
import static org.springframework.core.env.StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME;

import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.model.Property;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

/** A context's properties, in Dubbo's order: the strongest first. */
public final class PropertySources {
  private static final String APPLICATION_NAME = "spring.application.name";

  /** Keys that are not named after what they set. */
  private static final Map<String, String> RENAMED =
      Map.of(
          "dubbo.service.shutdown.wait",
          "dubbo.application.shutwait",
          "DUBBO_SERVICE_SHUTDOWN_WAIT",
          "dubbo.application.shutwait",
          "spring.dubbo.appname",
          "dubbo.application.name",
          "spring.dubbo.registry",
          "dubbo.registry.address",
          "spring.dubbo.protocol",
          "dubbo.protocol.name",
          "spring.dubbo.port",
          "dubbo.protocol.port",
          "spring.dubbo.scan",
          "dubbo.scan.base-packages",
          "spring.dubbo.base-package",
          "dubbo.scan.base-packages");

  /** What the early starters put before {@code dubbo}. */
  private static final Pattern OLD_PREFIX = Pattern.compile("(?i)^spring[._](?=dubbo[._])");

  /**
   * What is trimmed from keys and values: white space, no-break spaces, and a byte-order mark as
   * Spring leaves it in a key.
   */
  private static final Pattern STRAY =
      Pattern.compile("^(?:[\\h\\v\uFEFF]|\u00EF\u00BB\u00BF)+|[\\h\\v]+$");

  private static final Pattern LIST_ITEM = Pattern.compile("\\[\\d+]$");

  private final List<Property> aboveCentre = new ArrayList<>();
  private final List<Property> belowCentre = new ArrayList<>();

  public PropertySources(ConfigurableEnvironment environment, ClassLoader loader) {
    var variables = new ArrayList<Property>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> listed) {
        switch (source.getName()) {
          case SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME ->
              aboveCentre.addAll(read(listed, "the system properties"));
          case SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME ->
              variables.addAll(read(listed, "the environment variables"));
          default -> belowCentre.addAll(read(listed, source.getName()));
        }
      }
    }
    // Kubernetes announces a service that is named dubbo-provider as DUBBO_PROVIDER_PORT=tcp://...
    variables.stream().filter(v -> !v.value().startsWith("tcp://")).forEach(aboveCentre::add);
    belowCentre.addAll(readFile(loader));
    String name = environment.getProperty(APPLICATION_NAME, "").strip();
    if (!name.isEmpty()) {
      belowCentre.add(
          new Property(
              APPLICATION_NAME, "dubbo.application.name", name, "Spring's environment", true));
    }
  }

  /** All properties but those of the configuration centre. */
  public List<Property> local() {
    return with(List.of());
  }

  /** All properties, given the configuration centre's files, the strongest first. */
  public List<Property> with(List<Registry.Rule> files) {
    var centre = new ArrayList<Property>();
    for (Registry.Rule file : files) {
      String name = "the config centre's " + file.node();
      centre.addAll(of(PropertiesFile.parse(requireNonNull(file.text()), name), name, false));
    }
    List<Property> all = Stream.of(aboveCentre, centre, belowCentre).flatMap(List::stream).toList();
    List<Property> current =
        all.stream().filter(p -> !isOld(p) && !p.key().equals(APPLICATION_NAME)).toList();
    return all.stream()
        .filter(p -> !isOld(p) || Property.find(current, p.path()).isEmpty())
        .toList();
  }

  private static boolean isOld(Property property) {
    return OLD_PREFIX.matcher(property.key()).find();
  }

  /** Whether the properties ask for a Covey even if no bean serves or calls anything. */
  public boolean describeAnApplication() {
    return local().stream()
        .filter(property -> !property.key().equals(APPLICATION_NAME))
        .anyMatch(
            property ->
                Stream.of("application.name", "registry.address", "registries", "config-center")
                    .anyMatch(name -> property.after("dubbo." + name) != null));
  }

  private List<Property> readFile(ClassLoader loader) {
    Property named = Property.find(aboveCentre, "dubbo.properties.file").orElse(null);
    Resource file = new ClassPathResource("dubbo.properties", loader);
    if (named != null) {
      file = new FileSystemResource(named.value());
      if (!file.exists()) {
        file = new ClassPathResource(named.value(), loader);
      }
      if (!file.exists()) {
        throw named.error("there is no file or class path resource " + named.value());
      }
    } else if (!file.exists()) {
      return List.of();
    }
    String source = file.getDescription();
    try (InputStream in = file.getInputStream()) {
      return of(PropertiesFile.parse(in.readAllBytes(), source), source, true);
    } catch (IOException e) {
      throw new ConfigurationException("Cannot read " + source + ": " + e, e);
    }
  }

  private static List<Property> read(EnumerablePropertySource<?> source, String name) {
    var values = new LinkedHashMap<String, String>();
    for (String key : source.getPropertyNames()) {
      if (key.contains("dubbo") || key.contains("DUBBO")) {
        values.put(key, Objects.toString(source.getProperty(key), ""));
      }
    }
    return of(values, name, false);
  }

  private static List<Property> of(Map<String, String> written, String source, boolean fillsGaps) {
    var values = new LinkedHashMap<String, String>();
    written.forEach(
        (key, value) -> {
          // A YAML list arrives as one key for each item.
          String name = LIST_ITEM.matcher(trim(key)).replaceFirst("");
          if (OLD_PREFIX.matcher(name).replaceFirst("").regionMatches(true, 0, "dubbo", 0, 5)
              && !trim(value).isEmpty()) {
            values.merge(name, trim(value), (list, item) -> list + ',' + item);
          }
        });
    var properties = new ArrayList<Property>();
    values.forEach(
        (key, value) -> {
          // In YAML a key with dots may be written in brackets.
          String path =
              OLD_PREFIX
                  .matcher(key)
                  .replaceFirst("")
                  .replace(".[", ".")
                  .replace('[', '.')
                  .replace("]", "");
          properties.add(
              new Property(key, RENAMED.getOrDefault(key, path), value, source, fillsGaps));
        });
    return properties;
  }

  private static String trim(String text) {
    return STRAY.matcher(text).replaceAll("");
  }
}
