package io.covey.internal.text;

import java.util.regex.Pattern;

/** Hides logins, and values that are named like a token, password or secret, in free text. */
public final class Secrets {
  /** What stands in place of a secret. */
  public static final String MASK = "***";

  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)((?:token|password|passwd|pwd|secret|(?:secret|access|api)[-._]?key)"
              + "(?:]?[ \\t]*!?=(?!>)[ \\t]*|[\"']?:[ \\t]+|[\"']:| is ))"
              + "(?:\"[^\"\\n]*\"|'[^'\\n]*'|[^\\s&\"']*[^\\s&\"',])");
  private static final Pattern HEADER =
      Pattern.compile("(?i)(authorization\\W{1,4}(?:bearer|basic) +)[^\\s\"',]+");
  private static final Pattern LOGIN =
      Pattern.compile("(?:(?<![\\w.%-])[\\w.%-]++|(?<=//)):(?!//)[^\\s\"']{0,200}@");

  private Secrets() {}

  public static String hide(String text) {
    String named =
        SECRET.matcher(HEADER.matcher(text).replaceAll("$1" + MASK)).replaceAll("$1" + MASK);
    return LOGIN.matcher(named).replaceAll(MASK + '@');
  }
}
