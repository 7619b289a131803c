package io.covey.cli.internal;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe the consumer that the tool acts as. */
final class ConsumerOptions {
  static final String TAG = "dubbo.tag";

  @Option(
      names = "--application",
      paramLabel = "NAME",
      description = "The consumer's application. The default is covey-cli.")
  private @Nullable String application;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The consumer's host, as rules see it. The default is this machine's.")
  private @Nullable String host;

  @Option(names = "--tag", paramLabel = "TAG", description = "The tag that the consumer asks for.")
  private @Nullable String tag;

  @Option(
      names = {"-s", "--setting"},
      paramLabel = "KEY=VALUE",
      description = "A setting or label of the consumer, such as timeout=3000.")
  private Map<String, String> given = new LinkedHashMap<>();

  boolean isDescribed() {
    return application != null || host != null || tag != null || !given.isEmpty();
  }

  Map<String, String> settings() {
    var settings = new HashMap<>(given);
    settings.compute(
        "application",
        (key, set) ->
            application != null ? application : Objects.requireNonNullElse(set, "covey-cli"));
    if (host != null) {
      settings.put("host", host);
    }
    if (tag != null) {
      settings.put(TAG, tag);
    }
    return settings;
  }
}
