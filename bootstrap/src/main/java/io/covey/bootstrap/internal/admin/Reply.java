package io.covey.bootstrap.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

/** An HTTP answer. */
record Reply(int status, String type, String body) {
  static Reply text(int status, String line) {
    return new Reply(status, "text/plain", line + '\n');
  }

  byte[] bytes() {
    return body.getBytes(UTF_8);
  }
}
