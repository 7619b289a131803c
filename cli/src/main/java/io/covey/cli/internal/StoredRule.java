package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.internal.text.Secrets;
import io.covey.internal.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A rule as it was read, which a later write is conditional on.
 *
 * @param data empty if there was no such rule
 */
record StoredRule(RuleKey key, Optional<byte[]> data) {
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

  /** Whether this is what {@code rule get} prints for it. */
  boolean isShownAs(String copy) {
    return shown(text().orElse("")).equals(shown(copy));
  }

  private static List<String> shown(String text) {
    return text.stripTrailing().lines().map(line -> SafeText.escaped(Secrets.hide(line))).toList();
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
