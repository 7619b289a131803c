package io.covey.cluster.internal.rule;

import io.covey.internal.call.Futures;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches a rule in a registry, and keeps the last version that could be parsed. Used on the
 * control executor only.
 *
 * @param <R> the parsed rule
 */
final class WatchedRule<R> {
  private static final Logger log = LoggerFactory.getLogger(WatchedRule.class);

  private final Runnable onChange;
  private Registry.@Nullable Handle handle;
  private R value;
  private String node = "";
  private boolean loaded;

  private WatchedRule(R none, Runnable onChange) {
    this.value = none;
    this.onChange = onChange;
  }

  /** What the watches of one service or reference share. */
  record Source(Registry registry, Executor control, Runnable onChange) {
    /** A rule that is the text of a node. One that does not parse leaves the last good one. */
    <R> WatchedRule<R> text(String key, R none, Function<String, R> parser) {
      var watched = new WatchedRule<>(none, onChange);
      Consumer<Registry.Rule> listener =
          rule -> {
            String text = rule.text();
            watched.node = rule.node();
            try {
              watched.set(
                  text == null
                          || text.lines()
                              .allMatch(line -> line.isBlank() || line.strip().startsWith("#"))
                      ? none
                      : parser.apply(text));
            } catch (IllegalArgumentException e) {
              log.warn(
                  "The rule at {} does not parse, so the last good one stays: {}",
                  Text.printable(rule.node()),
                  Text.printable(e.getMessage()));
              watched.set(watched.value);
            }
          };
      return watched.follow(registry.watchRule(key, listener), control);
    }

    /** Rules that are URLs in a folder. One that does not parse is skipped with one warning. */
    <R> WatchedRule<List<R>> urls(
        URL own, Registry.Category category, Function<URL, Optional<R>> parser) {
      var watched = new WatchedRule<List<R>>(List.of(), onChange);
      watched.node = own.getServiceInterface() + '/' + category.name().toLowerCase(Locale.ROOT);
      var reported = new HashSet<URL>();
      Consumer<List<URL>> listener =
          urls -> {
            reported.retainAll(new HashSet<>(urls));
            var rules = new TreeMap<Integer, List<R>>();
            for (URL url : urls) {
              try {
                // A URL with compatible_config is a console's copy of a YAML rule, made for old
                // consumers.
                if (!url.getProtocol().equals("empty")
                    && !RuleUrl.flag(url, "compatible_config", false)) {
                  List<R> peers =
                      rules.computeIfAbsent(RuleUrl.priority(url), p -> new ArrayList<>());
                  parser.apply(url).ifPresent(peers::add);
                }
              } catch (IllegalArgumentException e) {
                if (reported.add(url)) {
                  log.warn(
                      "Skipping the rule {} in {}: {}",
                      Text.printable(url),
                      watched.node,
                      Text.printable(e.getMessage()));
                }
              }
            }
            watched.set(rules.values().stream().flatMap(List::stream).toList());
          };
      return watched.follow(registry.watch(own, category, listener), control);
    }
  }

  private WatchedRule<R> follow(Registry.Handle watch, Executor control) {
    handle = watch;
    watch
        .established()
        .whenComplete(
            (done, refusal) -> {
              if (refusal != null) {
                control.execute(() -> refused(Futures.unwrap(refusal)));
              }
            });
    return this;
  }

  private void refused(Throwable refusal) {
    if (handle != null) {
      log.warn("Going on without a rule that cannot be read: {}", refusal.getMessage());
      set(value);
    }
  }

  private void set(R parsed) {
    value = parsed;
    loaded = true;
    if (handle != null) {
      onChange.run();
    }
  }

  R value() {
    return value;
  }

  String node() {
    return node;
  }

  boolean isLoaded() {
    return loaded;
  }

  void cancel() {
    if (handle != null) {
      handle.cancel();
      handle = null;
    }
  }
}
