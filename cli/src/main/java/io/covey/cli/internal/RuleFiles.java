package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.cluster.internal.rule.RuleKey;
import io.covey.cluster.internal.rule.RuleSpelling;
import io.covey.internal.extension.Extensions;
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

  /** Validates a rule, and returns the text to store. */
  static String checked(RuleKey key, byte[] data) {
    String text = "";
    try {
      if (data.length > MAX_BYTES || Text.decode(data).getBytes(UTF_8).length > MAX_BYTES) {
        throw new IllegalArgumentException("it has more than " + MAX_BYTES + " bytes");
      }
      text = Text.decode(data);
      return key.check(text, new Extensions(RuleFiles.class.getClassLoader()));
    } catch (IllegalArgumentException e) {
      throw Exit.BAD_INPUT.because(
          "The rule is not valid: "
              + e.getMessage()
              + RuleSpelling.fullWidth(text).map(mark -> ". Also, " + mark).orElse(""));
    }
  }
}
