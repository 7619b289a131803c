package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.integration.Program.Framework;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Programs that were compiled against Dubbo print the same on Dubbo and on {@code compat-dubbo}.
 */
@ExtendWith(NetworkGuard.class)
@Tag("slow")
class SameBytecodeTest {
  private static final String PROGRAMS = "example.programs.";

  static Stream<Arguments> programs() {
    return Stream.of(
            "ToolsProgram",
            "CallsProgram",
            "ClusterProgram",
            "ConfigProgram",
            "boot.BootProgram",
            "beans.BeansProgram")
        .flatMap(
            program ->
                Framework.toRun().stream().map(framework -> Arguments.of(program, framework)));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("programs")
  void aProgramPrintsWhatItDoesOnDubbo(String name, Framework framework) throws Exception {
    try (var fleet = new Fleet();
        var program = new Program(framework.classPath(), PROGRAMS + name, fleet.registry())) {
      assertThat(program.finish())
          .containsExactlyElementsOf(expected(name.replaceFirst(".*\\.", "")));
    }
  }

  @ParameterizedTest
  @MethodSource("io.covey.integration.Program$Framework#toRun")
  void theContainerRunsSpringXml(Framework framework) throws Exception {
    try (var program = new Program(framework.classPath(), "org.apache.dubbo.container.Main")) {
      assertThat(program.finish()).containsExactlyElementsOf(expected("Main"));
    }
  }

  static Stream<Arguments> chains() {
    var covey = Framework.COVEY;
    var dubbo = Framework.DUBBO;
    return Stream.of(
            Arguments.of(covey, dubbo, true),
            Arguments.of(dubbo, covey, true),
            Arguments.of(covey, dubbo, false),
            Arguments.of(dubbo, covey, false),
            Arguments.of(dubbo, dubbo, true))
        .limit(Framework.toRun().contains(dubbo) ? Long.MAX_VALUE : 1);
  }

  @ParameterizedTest(name = "{0} calls {1}, which calls {0}; with dubbo-filter-seata: {2}")
  @MethodSource("chains")
  void sentinelSaTokenAndSeataWork(Framework ends, Framework between, boolean newerSeataFilters)
      throws Exception {
    List<String> libraries =
        Program.libraries().stream()
            .filter(jar -> newerSeataFilters || !jar.contains("dubbo-filter-seata"))
            .toList();
    try (var back = hop(ends, libraries, "back", "20998", "0");
        var middle = hop(between, libraries, "middle", "20997", "20998");
        var front = hop(ends, libraries, "front", "0", "20997")) {
      back.awaitReport("serving");
      middle.proceed();
      middle.awaitReport("serving");
      front.proceed();

      assertThat(front.finish()).containsExactlyElementsOf(expected("LibrariesProgram"));
    }
  }

  private static Program hop(Framework framework, List<String> libraries, String... arguments)
      throws IOException {
    List<String> classPath =
        Stream.concat(framework.classPath().stream(), libraries.stream()).toList();
    return new Program(classPath, PROGRAMS + "libraries.LibrariesProgram", arguments);
  }

  @ParameterizedTest(name = "with {0} first")
  @EnumSource
  void startUpSaysSoIfRealDubboIsThereToo(Framework first) throws Exception {
    Framework second = first == Framework.DUBBO ? Framework.COVEY : Framework.DUBBO;
    List<String> both =
        Stream.concat(first.classPath().stream(), second.classPath().stream()).toList();
    try (var fleet = new Fleet();
        var program = new Program(both, PROGRAMS + "ConfigProgram", fleet.registry())) {
      assertThat(program.finish()).last().asString().startsWith("The program failed");
      assertThat(program.log())
          .containsPattern("Real Dubbo is on the class path .*dubbo-3.3.7.jar. Exclude it");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "org.apache.dubbo.container.Main",
        PROGRAMS + "boot.BootProgram",
        PROGRAMS + "beans.BeansProgram"
      })
  void onAnOlderSpringStartUpSaysWhatItNeeds(String main) throws Exception {
    try (var program = new Program(Program.withOldSpring(), main, "spring")) {
      program.finish();

      assertThat(program.log()).contains("Spring is 5.2.25.RELEASE; Covey needs 5.3 or later");
    }
  }

  private static List<String> expected(String program) throws IOException {
    return Files.readAllLines(Path.of("src", "test", "resources", "programs", program + ".txt"));
  }
}
