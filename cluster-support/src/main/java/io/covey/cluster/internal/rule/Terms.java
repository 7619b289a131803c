package io.covey.cluster.internal.rule;

import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One side of a condition, such as {@code region = east,west & env != test}. Immutable. */
public final class Terms {
  private static final Pattern WORD = Pattern.compile("[^&!=,\\s]+");
  private static final Pattern STRAY_SEPARATORS = Pattern.compile("^\\s*+&|(?<![&,\\s])[&,\\s]++$");
  private static final Pattern ARGUMENT = Pattern.compile("arguments\\[([0-9]{1,9})](\\..*)?");
  private static final Pattern ATTACHMENT = Pattern.compile("attachments\\[(.+)]");

  private final Map<String, Values> byKey;

  /**
   * What one key must and must not be. If both lists are empty, the key was written without an
   * operator and never matches.
   */
  private record Values(List<String> anyOf, List<String> noneOf) {}

  private Terms(Map<String, Values> byKey) {
    this.byKey = byKey;
  }

  /**
   * Parses terms; blank text gives none, which always hold.
   *
   * @throws IllegalArgumentException naming the part that is wrong
   */
  static Terms parse(String text) {
    var byKey = new LinkedHashMap<String, Values>();
    // Dubbo overlooks separators that nothing follows, and an & that nothing precedes.
    String terms = STRAY_SEPARATORS.matcher(text).replaceAll("");
    for (String term : text.isBlank() ? new String[0] : terms.split("&", -1)) {
      int equals = term.indexOf('=');
      boolean negated = equals > 0 && term.charAt(equals - 1) == '!';
      String key = word(equals < 0 ? term : term.substring(0, negated ? equals - 1 : equals), text);
      Values values =
          byKey.computeIfAbsent(
              key.replaceFirst("^(consumer|provider)\\.", ""),
              unused -> new Values(new ArrayList<>(), new ArrayList<>()));
      if (equals >= 0) {
        for (String value : term.substring(equals + 1).split(",", -1)) {
          (negated ? values.noneOf() : values.anyOf()).add(word(value, text));
        }
      }
    }
    return new Terms(byKey);
  }

  private static String word(String part, String text) {
    if (!WORD.matcher(part.strip()).matches()) {
      throw new IllegalArgumentException(
          "\"%s\" has \"%s\" where a key or value belongs; expected key = a,b & other != c"
              .formatted(text.strip(), part.strip()));
    }
    return part.strip();
  }

  /** The values that each key is compared with, be it by {@code =} or by {@code !=}. */
  Map<String, List<String>> valuesByKey() {
    var all = new LinkedHashMap<String, List<String>>();
    byKey.forEach(
        (key, values) ->
            all.put(
                key, Stream.concat(values.anyOf().stream(), values.noneOf().stream()).toList()));
    return all;
  }

  /** These terms as a test of this consumer's calls. */
  public Predicate<Invocation> onCalls(URL consumer) {
    return allOf(consumer, key -> callValue(key, consumer));
  }

  /** These terms as a test of a provider's own URL. */
  public Predicate<URL> onProviders(URL consumer) {
    return allOf(consumer, key -> url -> urlValue(key, url));
  }

  private <S> Predicate<S> allOf(
      URL consumer, Function<String, Function<S, @Nullable String>> readers) {
    var tests = new ArrayList<Predicate<S>>();
    byKey.forEach(
        (key, values) -> {
          Function<S, @Nullable String> reader = readers.apply(key);
          List<Predicate<String>> anyOf = patterns(values.anyOf(), consumer);
          List<Predicate<String>> noneOf = patterns(values.noneOf(), consumer);
          tests.add(
              subject -> {
                String value = reader.apply(subject);
                return value != null
                    && !matchesAny(noneOf, value)
                    && (anyOf.isEmpty() ? !noneOf.isEmpty() : matchesAny(anyOf, value));
              });
        });
    return subject -> {
      for (int i = 0; i < tests.size(); i++) {
        if (!tests.get(i).test(subject)) {
          return false;
        }
      }
      return true;
    };
  }

  private static boolean matchesAny(List<Predicate<String>> patterns, String value) {
    for (int i = 0; i < patterns.size(); i++) {
      if (patterns.get(i).test(value)) {
        return true;
      }
    }
    return false;
  }

  private static List<Predicate<String>> patterns(List<String> values, URL consumer) {
    var patterns = new ArrayList<Predicate<String>>();
    for (String value : values) {
      String pattern = value.startsWith("$") ? urlValue(value.substring(1), consumer) : value;
      patterns.add(pattern == null ? any -> false : ValuePattern.of(pattern));
    }
    return patterns;
  }

  private static Function<Invocation, @Nullable String> callValue(String key, URL consumer) {
    if (key.equals("method") || key.equals("methods")) {
      return Invocation::getMethodName;
    }
    Matcher argument = ARGUMENT.matcher(key);
    if (argument.matches()) {
      int index = Integer.parseInt(argument.group(1));
      return call -> {
        @Nullable Object[] arguments = call.getArguments();
        return index < arguments.length ? String.valueOf(arguments[index]) : null;
      };
    }
    Matcher attachment = ATTACHMENT.matcher(key);
    if (attachment.matches()) {
      String name = attachment.group(1);
      return call -> call.getAttachment(name);
    }
    String fixed = urlValue(key, consumer);
    return call -> fixed;
  }

  static @Nullable String urlValue(String key, URL url) {
    return switch (key) {
      case "host" -> url.getHost();
      case "port" -> String.valueOf(url.getPort());
      case "address" -> url.getAddress();
      case "protocol" -> url.getProtocol();
      case "path" -> url.getPath();
      default -> url.getParameter(key);
    };
  }
}
