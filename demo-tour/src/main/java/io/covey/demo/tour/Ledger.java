package io.covey.demo.tour;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The providers' own record of the calls that reached them: one file that they all append to. */
record Ledger(Path file) {
  void note(String call, String provider) {
    try {
      Files.writeString(file, call + "\t" + provider + "\n", CREATE, APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A name for each arrival. They are sorted, since attempts made side by side have no order. */
  List<String> whoSaw(String call) throws IOException {
    String prefix = call + "\t";
    return Files.readAllLines(file).stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .sorted()
        .toList();
  }
}
