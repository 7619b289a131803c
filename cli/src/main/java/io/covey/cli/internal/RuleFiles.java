package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.cluster.internal.rule.RuleKey;
import io.covey.cluster.internal.rule.RuleSpelling;
import io.covey.internal.extension.Extensions;
import io.covey.internal.text.Secrets;
import io.covey.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads and validates the text of a rule. */
final class RuleFiles {
  /** ZooKeeper drops the connection at a request of 1 MB. */
  private static final int MAX_BYTES = 1_000_000;

  private RuleFiles() {}

  /** Takes {@code -} for standard input. */
  static byte[] read(String file, InputStream standardInput) {
    try (InputStream in = file.equals("-") ? standardInput : Files.newInputStream(Path.of(file))) {
      return in.readNBytes(MAX_BYTES + 1);
    } catch (IOException | InvalidPathException e) {
      throw Exit.BAD_INPUT.because(
          "Cannot read "
              + file
              + ": "
              + (e instanceof NoSuchFileException ? "there is no such file" : e));
    }
  }

  /**
   * Fails early for a bad rule, so that no registry is needed to hear of it. One with a mask can be
   * judged only once its secrets are back.
   */
  static void checkUnlessMasked(RuleKey key, byte[] data) {
    if (!decoded(data).contains(Secrets.MASK)) {
      checked(key, data);
    }
  }

  /** Validates a file that is to replace the stored rule, and returns the text to store. */
  static String checkedFor(StoredRule stored, byte[] data) {
    return checked(stored.key(), stored.restoredIn(decoded(data)).getBytes(UTF_8));
  }

  private static String decoded(byte[] data) {
    try {
      if (data.length > MAX_BYTES) {
        throw tooLong();
      }
      return Text.decode(data);
    } catch (IllegalArgumentException e) {
      throw invalid(e, "");
    }
  }

  /** Validates a rule, and returns the text to store. */
  static String checked(RuleKey key, byte[] data) {
    String text = decoded(data);
    try {
      if (text.getBytes(UTF_8).length > MAX_BYTES) {
        throw tooLong();
      }
      return key.check(text, new Extensions(RuleFiles.class.getClassLoader()));
    } catch (IllegalArgumentException e) {
      throw invalid(e, text);
    }
  }

  private static IllegalArgumentException tooLong() {
    return new IllegalArgumentException("it has more than " + MAX_BYTES + " bytes");
  }

  private static Exit.Failure invalid(IllegalArgumentException why, String text) {
    return Exit.BAD_INPUT.because(
        "The rule is not valid: "
            + why.getMessage()
            + RuleSpelling.fullWidth(text).map(mark -> ". Also, " + mark).orElse(""));
  }
}
