package io.covey.bootstrap.internal.addresses;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which of several registries or ports a service or reference uses. */
public final class Choice {
  private static final Setting<Boolean> DEFAULT = Setting.flag("default", true);

  private Choice() {}

  /**
   * Those with the listed ids. Without a list: those marked {@code default=true}, or if there are
   * none, all that are not marked {@code default=false}.
   */
  public static <E> List<E> of(
      String setting, @Nullable String ids, List<E> all, Function<E, URL> urlOf) {
    if (ids == null || ids.isBlank()) {
      List<E> allowed = all.stream().filter(e -> DEFAULT.from(urlOf.apply(e))).toList();
      List<E> marked =
          allowed.stream().filter(e -> urlOf.apply(e).getParameter("default") != null).toList();
      return marked.isEmpty() ? allowed : marked;
    }
    var chosen = new LinkedHashSet<E>();
    for (String id : Text.commaList(ids)) {
      List<E> named =
          all.stream().filter(e -> id.equals(urlOf.apply(e).getParameter("id"))).toList();
      if (named.isEmpty()) {
        // Dubbo lets a protocol's name stand in for an id.
        named = all.stream().filter(e -> id.equals(urlOf.apply(e).getProtocol())).toList();
      }
      if (named.isEmpty()) {
        String known =
            all.stream()
                .map(urlOf)
                .map(url -> url.getParameter("id", url.getProtocol()))
                .distinct()
                .collect(Collectors.joining(", "));
        throw ConfigurationException.badValue(
            setting, id, known.isEmpty() ? "an id, but none is configured" : "one of " + known);
      }
      chosen.addAll(named);
    }
    return List.copyOf(chosen);
  }
}
