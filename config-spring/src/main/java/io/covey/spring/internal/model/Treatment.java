package io.covey.spring.internal.model;

import io.covey.internal.text.Text;
import java.util.List;
import java.util.Locale;

/** What Covey does with an attribute, or with a whole element. */
sealed interface Treatment {

  /** Honoured: becomes the builder parameter {@code key}. */
  record Passed(String key) implements Treatment {}

  /** Honoured: says what to build and when, and is no parameter. */
  record Structural() implements Treatment {}

  /** Covey lacks it, and calls work the same without it: accepted, and named in the log. */
  record Harmless() implements Treatment {}

  /**
   * Covey lacks it, and ignoring it would change what calls do: start-up fails.
   *
   * @param tolerated the lower-case values that ask for what Covey does anyway
   */
  record Unsafe(String reason, List<String> tolerated) implements Treatment {
    /**
     * A value such as {@code hessian2,fastjson2} lists alternatives, so one tolerated item is
     * enough.
     */
    boolean tolerates(String value) {
      return Text.commaList(value.toLowerCase(Locale.ROOT)).stream().anyMatch(tolerated::contains);
    }
  }
}
