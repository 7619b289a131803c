package io.covey.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A URL is refused as bad, or else reads back from its own text. */
public final class UrlFuzzer {
  private UrlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    URL url;
    try {
      url = URL.valueOf(new String(bytes, UTF_8));
    } catch (IllegalArgumentException refused) {
      return;
    }
    url.getServiceKey();
    url.toString();
    String text = url.toFullString();
    // Space around a URL is dropped on purpose.
    if (text.equals(text.strip()) && !URL.valueOf(text).equals(url)) {
      throw new AssertionError("It reads back differently: " + text);
    }
  }
}
