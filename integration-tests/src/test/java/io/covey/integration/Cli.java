package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.covey.cli.internal.Main;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** The {@code covey} command in the test's own JVM, with this {@code COVEY_REGISTRY}. */
record Cli(String registry) {
  record Run(int exit, String out, String err) {
    Run exits(int expected) {
      assertThat(exit).as(out + err).isEqualTo(expected);
      return this;
    }

    void failsWith(int expected, String words) {
      assertThat(exits(expected).err().lines())
          .singleElement()
          .asString()
          .startsWith("covey: ")
          .contains(words);
    }

    JsonNode json() throws IOException {
      return new JsonMapper().readTree(out);
    }

    List<String> column(String name) throws IOException {
      return json().findValuesAsText(name);
    }
  }

  /** Takes a command line in which no argument has a space. */
  Run run(String line) {
    return feed(new byte[0], line);
  }

  Run feed(String input, String line) {
    return feed(input.getBytes(UTF_8), line);
  }

  Run feed(byte[] input, String line) {
    var out = new StringWriter();
    var err = new StringWriter();
    int exit =
        Main.run(
            List.of(line.split(" ")),
            Map.of("COVEY_REGISTRY", registry),
            new ByteArrayInputStream(input),
            new PrintWriter(out, true),
            new PrintWriter(err, true));
    return new Run(exit, out.toString(), err.toString());
  }
}
