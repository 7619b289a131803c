package io.covey.cluster.internal.rule;

import io.covey.cluster.internal.settings.SettingNames;
import io.covey.internal.text.Spelling;
import io.covey.internal.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds typing errors in a rule that consumers would accept without a word, and not obey as was
 * meant.
 */
public final class RuleSpelling {
  /** What an input method for Chinese types in place of ASCII punctuation. */
  private static final Pattern FULL_WIDTH =
      Pattern.compile(
          "[\\uff01-\\uff0f\\uff1a-\\uff20\\uff3b-\\uff40\\uff5b-\\uff5e\\u3001\\u3002]");

  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#.*");

  /** With those that consoles write for themselves. */
  private static final Set<String> FIELDS =
      Set.of(
          "configVersion",
          "apiVersion",
          "scope",
          "key",
          "enabled",
          "force",
          "runtime",
          "priority",
          "dynamic",
          "valid",
          "rawRule",
          "id",
          "application",
          "service",
          "serviceGroup",
          "serviceVersion",
          "version",
          "description");

  private static final Set<String> TAG_FIELDS = Set.of("name", "addresses", "match");

  private RuleSpelling() {}

  /** Takes a text that has passed {@link RuleKey#check}. */
  public static List<String> warnings(RuleKey key, String text) {
    var warnings = new ArrayList<String>();
    fullWidth(text).ifPresent(warnings::add);
    if (!(RuleYaml.load(text) instanceof Map<?, ?> loaded)) {
      return warnings;
    }
    RuleYaml rule = RuleYaml.of(loaded);
    String body =
        switch (key.kind()) {
          case CONDITION -> "conditions";
          case TAG -> "tags";
          case CONFIGURATION -> "configs";
        };
    rule.keys().stream()
        .filter(field -> !field.equals(body) && !FIELDS.contains(field))
        .forEach(field -> warnings.add(ignored(field, "the rule", FIELDS)));
    if (key.kind() == RuleKey.Kind.TAG) {
      rule.children(body).forEach(tag -> warnings.addAll(ofTag(tag)));
    } else if (key.kind() == RuleKey.Kind.CONFIGURATION) {
      rule.children(body).forEach(item -> warnings.addAll(ofParameters(item.child("parameters"))));
    }
    return warnings;
  }

  /**
   * Names the first full-width mark outside comments. Takes any text, as such a mark may be why it
   * does not parse.
   */
  public static Optional<String> fullWidth(String text) {
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      Matcher mark = FULL_WIDTH.matcher(COMMENT.matcher(lines.get(i)).replaceFirst(""));
      if (mark.find()) {
        String ascii =
            Normalizer.normalize(mark.group(), Normalizer.Form.NFKC)
                .replace('\u3001', ',')
                .replace('\u3002', '.');
        return Optional.of(
            "line %d has the full-width \"%s\", which is no punctuation to a rule; did you mean \"%s\"?"
                .formatted(i + 1, mark.group(), ascii));
      }
    }
    return Optional.empty();
  }

  private static List<String> ofTag(RuleYaml tag) {
    String name = "the tag " + Text.printable(tag.text("name"));
    var warnings = new ArrayList<String>();
    for (String field : tag.keys()) {
      if (!TAG_FIELDS.contains(field)) {
        warnings.add(ignored(field, name, TAG_FIELDS));
      }
    }
    if (tag.texts("addresses").isEmpty() && tag.children("match").isEmpty()) {
      warnings.add(name + " has neither addresses nor match, and so no provider");
    }
    return warnings;
  }

  private static List<String> ofParameters(RuleYaml parameters) {
    var warnings = new ArrayList<String>();
    for (String key : parameters.keys()) {
      // Without the service's classes, any first word may be a method's name.
      SettingNames.meantBy(key, List.of())
          .or(() -> SettingNames.meantBy(key, List.of(key.replaceFirst("\\..*", ""))))
          .ifPresent(
              meant ->
                  warnings.add(
                      "the parameter %s is no setting; did you mean %s?"
                          .formatted(Text.printable(key), meant)));
      if (!ConfigItem.mayChange(key)) {
        warnings.add(
            "the parameter %s is ignored, as no rule can change it%s"
                .formatted(
                    Text.printable(key), key.equals("enabled") ? "; did you mean disabled?" : ""));
      }
    }
    return warnings;
  }

  private static String ignored(String field, String owner, Set<String> known) {
    String suggestion = Spelling.suggestion(field, known);
    return "the field %s of %s is unknown, and is ignored%s"
        .formatted(
            Text.printable(field),
            owner,
            suggestion.isEmpty() ? Spelling.suggestion(field + 's', known) : suggestion);
  }
}
