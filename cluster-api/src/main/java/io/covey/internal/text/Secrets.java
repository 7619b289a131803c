package io.covey.internal.text;

import java.util.regex.Pattern;

/** Hides logins, and values that are named like a token, password or secret, in free text. */
public final class Secrets {
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)((?:token|password|secret|(?:secret|access)[-.]?key)"
              + "(?:]?[ \\t]*!?=(?!>)[ \\t]*|[\"']?:[ \\t]+|[\"']:| is ))"
              + "(?:\"[^\"\\n]*\"|'[^'\\n]*'|[^\\s&\"']+)");
  private static final Pattern LOGIN =
      Pattern.compile("(?<![\\w.%-])[\\w.%-]++:(?!//)[^\\s\"']{0,200}@");

  private Secrets() {}

  public static String hide(String text) {
    return LOGIN.matcher(SECRET.matcher(text).replaceAll("$1***")).replaceAll("***@");
  }
}
