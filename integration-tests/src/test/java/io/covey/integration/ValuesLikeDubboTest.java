package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.Covey;
import io.covey.interop.ValueCalls;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What Dubbo delivers to Dubbo intact arrives intact in every direction. Anything else arrives
 * intact or fails its call.
 */
@ExtendWith(NetworkGuard.class)
@Tag("slow")
class ValuesLikeDubboTest {
  /**
   * What a user of these libraries has to allow. PageHelper and fastjson are left out on purpose.
   */
  private static final List<String> ALLOWED =
      List.of("io.covey.interop.", "cn.hutool.", "com.google.common.", "com.baomidou.");

  @TempDir static Path folder;
  private static ValueTable table;
  private static URLClassLoader loader;
  private static List<Path> classPath;

  @BeforeAll
  static void compile() throws IOException {
    table = new ValueTable(folder);
    Files.write(
        Files.createDirectories(folder.resolve("security")).resolve("serialize.allowlist"),
        ALLOWED);
    loader =
        new URLClassLoader(
            new java.net.URL[] {folder.toUri().toURL()}, Covey.class.getClassLoader());
    classPath =
        Stream.concat(
                Stream.of(folder),
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                    .filter(
                        jar ->
                            jar.matches(
                                ".*/(pagehelper|mybatis|hutool|fastjson|guava|failureaccess)[^/]*jar"))
                    .map(Path::of))
            .toList();
  }

  @AfterAll
  static void closeLoader() throws IOException {
    loader.close();
  }

  /** Dubbo 3 allows what any of its services reaches, so each service gets a JVM of its own. */
  static Stream<Arguments> versionsAndServices() {
    return DubboVersion.built().stream()
        .filter(version -> version != DubboVersion.V3_2) // Its Hessian is that of 2.7.
        .flatMap(
            version ->
                Stream.of(ValueTable.TYPED, ValueTable.UNTYPED)
                    .map(service -> Arguments.of(version, service)));
  }

  @ParameterizedTest
  @MethodSource("versionsAndServices")
  void everyValueFaresAtLeastAsWellAsBetweenTwoDubbos(DubboVersion version, String service)
      throws Exception {
    Class<?> type = loader.loadClass(service);
    // Dubbo 2.7 has no allow-list.
    String check = version == DubboVersion.V2_7 ? "DISABLE" : "STRICT";
    try (var fleet = new Fleet();
        var jvm = new DubboJvm(version, "values", fleet.registry(), classPath);
        Covey covey =
            Covey.builder("values")
                .port(0)
                .classLoader(loader)
                .parameter("serialize.check.status", check)
                .build()) {
      int dubboPort = jvm.values().exportValues(service);
      int coveyPort = export(covey, type);
      Map<String, String> sent = ValueCalls.all(type, ValueCalls.newService(type));
      Map<String, String> control = jvm.values().callValues(service, dubboPort);
      var pairs =
          Map.of(
              "Dubbo calls Covey", jvm.values().callValues(service, coveyPort),
              "Covey calls Dubbo", call(covey, type, dubboPort),
              "Covey calls Covey", call(covey, type, coveyPort));

      assertThat(control.values())
          .as("what Dubbo could not deliver")
          .filteredOn(outcome -> outcome.startsWith(ValueCalls.FAILED))
          .hasSizeLessThan(sent.size() / 2);
      var faults = new TreeSet<String>();
      for (ValueTable.Line line : table.lines) {
        for (String method :
            sent.keySet().stream().filter(name -> name.matches("\\D+" + line.number())).toList()) {
          pairs.forEach(
              (pair, outcomes) -> {
                // The caller sends what "take" gets, and the provider what "give" returns.
                boolean toDubbo =
                    method.startsWith("take") ? pair.endsWith("Dubbo") : pair.startsWith("Dubbo");
                boolean fromDubbo = pair.contains("Dubbo") && !toDubbo;
                var trip =
                    new Trip(line, sent.get(method), control.get(method), outcomes.get(method));
                if (!trip.isAcceptable(fromDubbo, toDubbo)) {
                  faults.add("%s: %s, %s: %s".formatted(line, method, pair, trip));
                }
              });
        }
      }
      assertThat(String.join("\n", faults)).isEmpty();
    }
  }

  private static <T> int export(Covey covey, Class<T> type) {
    return covey
        .service(type, type.cast(ValueCalls.newService(type)))
        .export()
        .urls()
        .get(0)
        .getPort();
  }

  private static Map<String, String> call(Covey covey, Class<?> type, int port) {
    return ValueCalls.all(
        type,
        covey
            .reference(type)
            .url("127.0.0.1:" + port)
            .retries(0)
            .timeout(Duration.ofSeconds(30))
            .get());
  }

  /** One value's way, each end described as its class, a space, and its content. */
  private record Trip(ValueTable.Line line, String sent, String control, String arrived) {
    boolean isAcceptable(boolean fromDubbo, boolean toDubbo) {
      if (isIntact(control)) {
        return isIntact(arrived)
            && (arrived.equals(sent) || !control.equals(sent) || line.arrivesPlain());
      }
      // A Dubbo that turns a class into a map does so whoever has sent it.
      return isIntact(arrived)
          || arrived.startsWith(ValueCalls.FAILED)
          || toDubbo
          || (fromDubbo && line.changedByDubbo());
    }

    private boolean isIntact(String outcome) {
      return !outcome.startsWith(ValueCalls.FAILED) && contentOf(outcome).equals(contentOf(sent));
    }

    private static String contentOf(String description) {
      return description.substring(description.indexOf(' ') + 1);
    }

    @Override
    public String toString() {
      return "sent %.150s; Dubbo's got %.150s; this got %.400s"
          .formatted(sent, control, arrived)
          .replace('\n', ' ');
    }
  }
}
