package io.covey.spring.internal.model;

import static io.covey.spring.internal.model.Kind.ANNOTATION;
import static io.covey.spring.internal.model.Kind.APPLICATION;
import static io.covey.spring.internal.model.Kind.ARGUMENT;
import static io.covey.spring.internal.model.Kind.CONFIG_CENTER;
import static io.covey.spring.internal.model.Kind.CONSUMER;
import static io.covey.spring.internal.model.Kind.METADATA_REPORT;
import static io.covey.spring.internal.model.Kind.METHOD;
import static io.covey.spring.internal.model.Kind.METRICS;
import static io.covey.spring.internal.model.Kind.MODULE;
import static io.covey.spring.internal.model.Kind.MONITOR;
import static io.covey.spring.internal.model.Kind.PARAMETER;
import static io.covey.spring.internal.model.Kind.PROTOCOL;
import static io.covey.spring.internal.model.Kind.PROVIDER;
import static io.covey.spring.internal.model.Kind.REFERENCE;
import static io.covey.spring.internal.model.Kind.REGISTRY;
import static io.covey.spring.internal.model.Kind.SERVICE;
import static io.covey.spring.internal.model.Kind.SSL;
import static io.covey.spring.internal.model.Kind.TRACING;
import static io.covey.spring.internal.model.Kind.TRIPLE;
import static java.util.Objects.requireNonNull;

import io.covey.spring.internal.model.Treatment.Harmless;
import io.covey.spring.internal.model.Treatment.Passed;
import io.covey.spring.internal.model.Treatment.Structural;
import io.covey.spring.internal.model.Treatment.Unsafe;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The one table of what Covey does with each of Dubbo's attributes. The XML schema declares the
 * honoured ones, and a test keeps the two in step.
 */
final class AttributeTable {
  /** In place of an attribute's name: the element itself, with all that it holds. */
  static final String WHOLE_ELEMENT = "*";

  private static final Map<Kind, Map<String, Treatment>> TABLE = new AttributeTable().fill();

  private final Map<Kind, Map<String, Treatment>> rows = new HashMap<>();

  private AttributeTable() {}

  /** The attributes that an element of this kind may have. */
  static Map<String, Treatment> of(Kind kind) {
    return requireNonNull(TABLE.get(kind));
  }

  private Map<Kind, Map<String, Treatment>> fill() {
    calls();
    references();
    services();
    ports();
    registries();
    application();
    on(PARAMETER).structural("key value hide");
    centres();
    on(MODULE, MONITOR, METRICS, TRACING, TRIPLE).harmless(WHOLE_ELEMENT);
    on(SSL)
        .structural("id client-verify-host")
        .structural("server-key-cert-chain-path server-private-key-path server-key-password")
        .structural("client-key-cert-chain-path client-private-key-path client-key-password")
        .structural("server-trust-cert-collection-path client-trust-cert-collection-path");
    on(ANNOTATION).structural("package").harmless("id");
    rows.replaceAll((kind, attributes) -> Collections.unmodifiableMap(attributes));
    return Map.copyOf(rows);
  }

  private void calls() {
    on(METHOD, REFERENCE, CONSUMER, SERVICE, PROVIDER)
        .passed("timeout retries loadbalance cluster sticky async idempotent")
        .passed("forks failbacktasks merger mock")
        .passed("actives deadline validation")
        .harmless("sent")
        .unsafe("cache", "Covey caches no results", "false");
    on(REFERENCE, CONSUMER, SERVICE, PROVIDER)
        .structural("id")
        .passed("group version registry stub local scope")
        .passedAs("tag", "dubbo.tag")
        .harmless("proxy owner layer application module monitor connections callbacks")
        .unsafe("listener onconnect ondisconnect", "Covey calls no such listeners");
    on(REFERENCE, CONSUMER, SERVICE).structural("generic");
    on(METHOD)
        .structural("name retry")
        .passed("return")
        .passed("executes oninvoke onreturn onthrow")
        .harmless("deprecated stat reliable connections");
    on(ARGUMENT)
        .harmless("index type")
        .unsafe("callback", "Covey has no callback arguments", "false");
  }

  private void references() {
    on(REFERENCE, CONSUMER)
        .structural("init")
        .passed("check router injvm provided-by")
        .passedAs("filter", "reference.filter")
        .passedAs("interceptor", "reference.interceptor")
        .harmless("lazy reconnect client refer-async provider-port provider-namespace")
        .unsafe("protocol", "Covey speaks no other protocol", "dubbo")
        .unsafe("serialization", "Covey has no other serialization", "hessian2");
    on(REFERENCE)
        .structural("interface consumer url")
        .passedAs("services", "provided.by")
        .harmless("unloadClusterRelated")
        .unsafe("stubevent", "Covey calls no such listeners", "false");
    on(CONSUMER)
        .structural("default")
        .harmless("threadpool corethreads threads queues shareconnections")
        .harmless("refer-thread-num refer-background")
        .unsafe("url-merge-processor", "Covey has no such extension", "default")
        .unsafe("mesh-enable", "Covey has no mesh mode", "false");
  }

  private void services() {
    on(SERVICE, PROVIDER)
        .structural("export delay")
        .passed("protocol weight warmup register dynamic token")
        .passedAs("filter", "service.filter")
        .passed("executes")
        .harmless("deprecated document executor export-async");
    on(SERVICE)
        .structural("interface ref class provider")
        .passed("path threads queues")
        .unsafe("payload", "the limit belongs to the port, so set it on the protocol");
    on(PROVIDER).structural("default").harmless("wait export-thread-num export-background");
  }

  private void ports() {
    on(PROTOCOL, PROVIDER, SERVICE)
        .harmless("accesslog prefer-serialization")
        .unsafe("serialization", "Covey has no other serialization", "hessian2");
    on(PROTOCOL, PROVIDER)
        .passed(String.join(" ", ElementParameters.OF_A_PORT))
        .harmless("threadname alive charset buffer dispatcher dispather networker")
        .harmless("transporter exchanger server client telnet prompt status")
        .unsafe("codec", "Covey has no other codec", "dubbo")
        .unsafe("path contextpath", "give each service its path", "/");
    on(PROTOCOL)
        .passed("id default register heartbeat")
        .harmless("corethreads keepalive optimizer extension json-check-level")
        .harmless("thread-pool-exhausted-listeners")
        .unsafe("name ext-protocol preferred-protocol", "Covey speaks no other protocol", "dubbo")
        .passedAs("ssl-enabled", "ssl-enabled");
  }

  private void registries() {
    on(REGISTRY)
        .structural("address")
        .passed("id protocol port username password group timeout session")
        .passed("check register subscribe default preferred zone weight cluster")
        .passed("register-mode use-as-config-center file")
        .harmless("wait client server transport transporter forks version accepts")
        .harmless("simplified extra-keys use-as-metadata-center enable-empty-protection")
        .unsafe("dynamic", "set it on the service or the provider", "true")
        .passedAs("secure", "ssl-enabled");
  }

  private void centres() {
    on(CONFIG_CENTER)
        .structural("address config-file app-config-file")
        .passed("id protocol port username password timeout check namespace group")
        .harmless("highest-priority include-spring-env cluster default");
    on(METADATA_REPORT)
        .structural("address")
        .passed("protocol port group username password timeout check")
        .harmless("id cluster registry file default")
        .harmless("retry-times retry-period cycle-report sync-report")
        .harmless("report-metadata report-definition");
  }

  private void application() {
    on(APPLICATION)
        .structural("id name registry")
        .passed("serialize-check-status register-mode service-discovery.migration")
        .passedAs("version", "application.version")
        .passedAs("shutwait", "shutdown.wait")
        .harmless("owner organization architecture environment compiler logger monitor default")
        .harmless("metadata-type register-consumer enable-empty-protection protocol")
        .passedAs("executor-management-mode", "executor-management-mode")
        .harmless("dump-directory dump-enable mapping-retry-interval")
        .harmless("auto-trust-serialize-class check-serializable")
        .unsafe("trust-serialize-class-level", "list the packages in the parameter serialize.allow")
        .harmless("qos-enable qos-check qos-host qos-port qos-accept-foreign-ip")
        .harmless("qos-accept-foreign-ip-whitelist qos-anonymous-access-permission-level")
        .harmless("qos-anonymous-allow-commands");
  }

  private Rows on(Kind... kinds) {
    return new Rows(List.of(kinds));
  }

  /** Adds rows for some kinds of element. Names are separated by spaces. */
  private final class Rows {
    private final List<Kind> kinds;

    Rows(List<Kind> kinds) {
      this.kinds = kinds;
    }

    Rows passed(String names) {
      return add(names, name -> new Passed(name.replace('-', '.')));
    }

    Rows passedAs(String name, String key) {
      return add(name, unused -> new Passed(key));
    }

    Rows structural(String names) {
      return add(names, unused -> new Structural());
    }

    Rows harmless(String names) {
      return add(names, unused -> new Harmless());
    }

    Rows unsafe(String names, String reason, String... tolerated) {
      return add(names, unused -> new Unsafe(reason, List.of(tolerated)));
    }

    private Rows add(String names, Function<String, Treatment> treatment) {
      for (Kind kind : kinds) {
        for (String name : names.split(" ", -1)) {
          rows.computeIfAbsent(kind, unused -> new TreeMap<>()).put(name, treatment.apply(name));
        }
      }
      return this;
    }
  }
}
