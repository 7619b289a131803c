package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleKey;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The providers of one service that a rule concerns, and its consumers that do. */
record Audience(ServiceName service, List<URL> providers, List<URL> consumers) {
  /** One for each service that the rule concerns and that has a provider. */
  static List<Audience> of(Session session, RuleKey key, boolean consumerIsDescribed) {
    URL service = key.service();
    Stream<URL> providers =
        service == null
            ? session.allProviders().values().stream().flatMap(List::stream)
            : session.providers(service).stream();
    var audiences = new ArrayList<Audience>();
    providers
        .collect(Collectors.groupingBy(ServiceName::of, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, listed) -> {
              boolean concernsAll =
                  service != null || listed.stream().anyMatch(url -> isSubject(key, url));
              List<URL> consumers =
                  consumers(session, name, consumerIsDescribed).stream()
                      .filter(
                          url ->
                              concernsAll
                                  || (key.kind() != RuleKey.Kind.TAG && isSubject(key, url)))
                      .toList();
              if (!consumers.isEmpty()) {
                audiences.add(new Audience(name, listed, consumers));
              }
            });
    return audiences;
  }

  /** Those that have registered, and the one of the options. */
  private static List<URL> consumers(
      Session session, ServiceName service, boolean consumerIsDescribed) {
    var consumers = new ArrayList<URL>();
    for (URL url : session.consumers(service)) {
      // The consumer's custom routers are not on this tool's class path, so only entries that turn
      // a router off are kept.
      String routers =
          Text.commaList(url.getParameter("router")).stream()
              .filter(name -> name.startsWith("-"))
              .collect(Collectors.joining(","));
      consumers.add(
          RuleKey.withoutExtensions(url)
              .withParameters(service.parameters())
              .withParameters(Map.of("router", routers, "pid", "", "timestamp", "")));
    }
    if (consumers.isEmpty() || consumerIsDescribed) {
      consumers.add(session.consumer(service));
    }
    return consumers.stream().distinct().toList();
  }

  static boolean isSubject(RuleKey key, URL url) {
    return key.subject().equals(url.getParameter("application"));
  }

  static String describe(URL consumer) {
    return consumer.getParameter("application", "") + " on " + consumer.getHost();
  }
}
