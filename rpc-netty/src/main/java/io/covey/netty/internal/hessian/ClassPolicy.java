package io.covey.netty.internal.hessian;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * What the application says about classes that no service interface mentions.
 *
 * @param mode what happens to a class that is not allowed
 * @param prefixes the starts of class names that are allowed
 * @param loader where those classes are found
 */
record ClassPolicy(Mode mode, List<String> prefixes, ClassLoader loader) {
  static final String ALLOW = "serialize.allow";

  private static final String RESOURCE = "security/serialize.allowlist";
  private static final Setting<Mode> MODE =
      Setting.of("serialize.check.status", Mode.STRICT, "STRICT, WARN or DISABLE", Mode::named);

  enum Mode {
    STRICT,
    WARN,
    DISABLE;

    private static Mode named(String text) {
      return Arrays.stream(values())
          .filter(mode -> mode.name().equalsIgnoreCase(text))
          .findAny()
          .orElseThrow(IllegalArgumentException::new);
    }
  }

  static ClassPolicy of(URL application, ClassLoader loader) {
    var prefixes = new ArrayList<>(Text.commaList(application.getParameter(ALLOW)));
    for (String prefix : prefixes) {
      if (!isPrefix(prefix)) {
        throw ConfigurationException.badValue(
            ALLOW, prefix, "the start of a class name, such as com.example.");
      }
    }
    String source = RESOURCE;
    try {
      for (var resource : Collections.list(loader.getResources(RESOURCE))) {
        source = resource.toString();
        try (InputStream in = resource.openStream()) {
          Text.decode(in.readAllBytes())
              .lines()
              .map(line -> line.replaceFirst("#.*", "").strip())
              .filter(line -> !line.isEmpty())
              .forEach(line -> addLine(line, resource.toString(), prefixes));
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new ConfigurationException("Cannot read " + source + ": " + e.getMessage(), e);
    }
    return new ClassPolicy(MODE.from(application), List.copyOf(prefixes), loader);
  }

  private static boolean isPrefix(String text) {
    return text.chars().allMatch(c -> c == '.' || Character.isJavaIdentifierPart(c));
  }

  /** Any jar may bring such a file, so a bad line does not fail start-up. */
  private static void addLine(String line, String source, List<String> prefixes) {
    prefixes.add(line);
    // Dubbo's own lists also name arrays and the like, so only the usual mistakes are reported.
    String meant = line.replaceFirst("[*,;\\s].*", "");
    if (!meant.equals(line)) {
      LoggerFactory.getLogger(ClassPolicy.class)
          .warn(
              "The line \"{}\" of {} allows nothing. Each line is the start of a class name, with no wildcard; did you mean \"{}\"?",
              Text.printable(line),
              source,
              Text.printable(meant));
    }
  }

  boolean lists(String className) {
    return prefixes.stream().anyMatch(className::startsWith);
  }
}
