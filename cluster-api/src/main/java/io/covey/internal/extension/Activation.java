package io.covey.internal.extension;

import static java.util.Objects.requireNonNull;

import io.covey.extension.Activate;
import io.covey.internal.bridge.Automatic;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which filters, interceptors or routers apply to a service or reference, and in which order. */
public final class Activation {
  private static final String AUTOMATIC = "default";

  private static final List<String> SIDES = List.of("consumer", "provider");

  private Activation() {}

  /** Those of a type that apply to a URL, given the list in its parameter {@code setting}. */
  public static <T> List<T> of(Extensions extensions, Class<T> type, String setting, URL url) {
    return of(extensions.of(type), setting, Text.commaList(url.getParameter(setting)), url);
  }

  /**
   * Returns the automatic extensions, whose {@link Activate} fits, and those that the list names,
   * in the list's order. The automatic ones come first, unless {@code default} in the list marks
   * their place, as in {@code audit,default}. {@code -name} removes one extension, and {@code
   * -default} removes all automatic ones.
   *
   * @param setting where the list came from, for messages
   * @param url its {@code side} and other parameters decide what fits
   * @throws ConfigurationException if a name is unknown, or an extension cannot be loaded
   */
  public static <T> List<T> of(
      ExtensionLoader<T> loader, String setting, List<String> list, URL url) {
    var names = new ArrayList<>(list);
    if (!names.contains(AUTOMATIC)) {
      names.add(0, AUTOMATIC);
    }
    var active = new LinkedHashSet<T>();
    for (String name : names) {
      if (name.startsWith("-") || list.contains('-' + name)) {
        continue;
      }
      for (String chosen : name.equals(AUTOMATIC) ? automatic(loader, list, url) : List.of(name)) {
        active.add(loader.get(setting, chosen));
      }
    }
    return List.copyOf(active);
  }

  private static List<String> automatic(ExtensionLoader<?> loader, List<String> list, URL url) {
    var fitting = new HashMap<String, Class<?>>();
    for (String name : loader.names()) {
      if (list.contains(name) || list.contains('-' + name)) {
        continue;
      }
      Class<?> type;
      try {
        type = loader.classOf(name, name);
      } catch (ConfigurationException e) {
        // The broken extension may be the one that checks permissions, so going on without it is
        // not safe.
        throw new ConfigurationException(
            e.getMessage() + ". Mend it, or leave it out with -" + name, e.getCause());
      }
      Automatic automatic = Automatic.of(type);
      if (automatic != null && !SIDES.containsAll(automatic.groups())) {
        loader.warnOnce(
            "@Activate on %s has group = %s; expected consumer or provider, as no other turns it on"
                .formatted(type.getName(), automatic.groups()));
      }
      if (automatic != null && fits(automatic, type.getClassLoader(), url)) {
        fitting.put(name, type);
      }
    }
    Comparator<Class<?>> order =
        Comparator.<Class<?>>comparingInt(Activation::orderOf).thenComparing(Class::getSimpleName);
    var placed = new LinkedHashSet<String>();
    var waiting = new LinkedHashMap<String, Automatic>();
    fitting.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(order))
        .forEach(each -> waiting.put(each.getKey(), requireNonNull(Automatic.of(each.getValue()))));
    List.copyOf(waiting.keySet()).forEach(name -> place(name, waiting, placed));
    return List.copyOf(placed);
  }

  /** Places an extension, after any that are still waiting and must stand outside of it. */
  private static void place(String name, Map<String, Automatic> waiting, Set<String> placed) {
    Automatic own = waiting.remove(name);
    if (own != null) {
      waiting.entrySet().stream()
          .filter(
              other ->
                  own.after().contains(other.getKey()) || other.getValue().before().contains(name))
          .map(Map.Entry::getKey)
          .toList()
          .forEach(outer -> place(outer, waiting, placed));
      placed.add(name);
    }
  }

  static int orderOf(Class<?> type) {
    Automatic automatic = Automatic.of(type);
    return automatic == null ? 0 : automatic.order();
  }

  private static boolean fits(Automatic automatic, ClassLoader loader, URL url) {
    List<String> sides = automatic.groups();
    return (sides.isEmpty() || sides.contains(url.getParameter("side", "")))
        && (automatic.conditions().isEmpty()
            || automatic.conditions().stream().anyMatch(condition -> holds(condition, url)))
        && automatic.onClass().stream()
            .allMatch(name -> loader.getResource(name.replace('.', '/') + ".class") != null);
  }

  private static boolean holds(String condition, URL url) {
    String[] parts = condition.split(":", 2);
    return url.getParameters().entrySet().stream()
        .filter(p -> p.getKey().equals(parts[0]) || p.getKey().endsWith('.' + parts[0]))
        .map(Map.Entry::getValue)
        .anyMatch(value -> parts.length == 1 ? !Text.isOff(value) : value.equals(parts[1]));
  }
}
