package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.internal.text.Secrets;
import io.covey.internal.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A rule as it was read, which a later write is conditional on.
 *
 * @param data empty if there was no such rule
 */
record StoredRule(RuleKey key, Optional<byte[]> data) {
  private static final Pattern DISABLED = Pattern.compile("\\bdisabled\\W+true");

  /**
   * Decoded even if its encoding is wrong, because that is the rule that an operator most needs to
   * see.
   */
  Optional<String> text() {
    return data.map(
        bytes -> {
          try {
            return Text.decode(bytes);
          } catch (IllegalArgumentException otherEncoding) {
            return new String(bytes, UTF_8);
          }
        });
  }

  Exit.Failure missing() {
    return Exit.NOT_FOUND.because("There is no rule " + key);
  }

  /**
   * Stores the text, or for null deletes the rule. Returns false if someone has changed it since it
   * was read.
   */
  boolean replace(Session session, @Nullable String text) {
    return session.rules(admin -> admin.replaceRule(key.toString(), data, text));
  }

  /**
   * An edited copy of what {@code rule get} prints, with the hidden parts of its lines put back.
   *
   * @throws Exit.Failure if it hides something that cannot be put back
   */
  String restoredIn(String copy) {
    Map<String, Set<String>> originals =
        text().orElse("").lines().collect(groupingBy(StoredRule::shownLine, toSet()));
    boolean hasSecrets = text().filter(text -> !Secrets.hide(text).equals(text)).isPresent();
    var restored = new StringBuilder();
    for (String whole : Pattern.compile("(?<=\n)").splitAsStream(copy).toList()) {
      String line = whole.lines().findFirst().orElse("");
      Set<String> candidates = originals.getOrDefault(line, Set.of());
      if (candidates.size() != 1 && hasSecrets && line.contains(Secrets.MASK)) {
        throw Exit.BAD_INPUT.because(
            "The line \"%s\" has %s where the stored rule has a secret; write the secret in its place"
                .formatted(line.strip(), Secrets.MASK));
      }
      restored
          .append(candidates.size() == 1 ? candidates.iterator().next() : line)
          .append(whole, line.length(), whole.length());
    }
    return restored.toString();
  }

  /** A warning, if the change takes away a {@code disabled}. Null stands for no rule. */
  Optional<String> warningAbout(@Nullable String changed) {
    return key.kind() == RuleKey.Kind.CONFIGURATION
            && countDisabled(text().orElse(""))
                > countDisabled(Objects.requireNonNullElse(changed, ""))
        ? Optional.of(
            "a Dubbo consumer at the application level may not return to a provider that this rule disabled; if it does not, run disable and then enable for that provider")
        : Optional.empty();
  }

  private static long countDisabled(String rule) {
    return DISABLED.matcher(rule).results().count();
  }

  /** Whether this is what {@code rule get} prints for it. */
  boolean isShownAs(String copy) {
    return shown(text().orElse("")).equals(shown(copy));
  }

  private static List<String> shown(String text) {
    return text.stripTrailing().lines().map(StoredRule::shownLine).toList();
  }

  private static String shownLine(String line) {
    return SafeText.escaped(Secrets.hide(line));
  }

  /** The lines that would go and come, as a unified diff without its heading. */
  List<String> diffTo(@Nullable String changed) {
    List<String> before = text().orElse("").lines().toList();
    List<String> after = Objects.requireNonNullElse(changed, "").lines().toList();
    return UnifiedDiffUtils.generateUnifiedDiff("", "", before, DiffUtils.diff(before, after), 2)
        .stream()
        .skip(2)
        .toList();
  }
}
