package io.covey.integration;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The Dubbo releases that the build provides, each in a folder of {@code dubbo-peer}. */
enum DubboVersion {
  // Their Hessian reflects on exceptions and BigInteger.
  V2_7("2.7.23", opens("java.lang"), opens("java.math")),
  V3_2("3.2.16", opens("java.lang"), opens("java.math")),
  V3_3("3.3.7");

  private final String number;

  @SuppressWarnings("ImmutableEnumChecker") // List.of
  private final List<String> jvmFlags;

  DubboVersion(String number, String... jvmFlags) {
    this.number = number;
    this.jvmFlags = List.of(jvmFlags);
  }

  /** The releases that this run has built: all with {@code -Pmatrix}, otherwise the latest. */
  static List<DubboVersion> built() {
    return Boolean.getBoolean("covey.matrix") ? List.of(values()) : List.of(V3_3);
  }

  private static String opens(String jdkPackage) {
    return "--add-opens=java.base/" + jdkPackage + "=ALL-UNNAMED";
  }

  /** The JVM's arguments that this release needs, its class path among them. */
  List<String> jvmArguments(List<Path> ahead) throws IOException {
    Path built = Path.of("dubbo-peer", number, "target").toAbsolutePath();
    String libraries = Files.readString(built.resolve("classpath.txt")).strip();
    var arguments = new ArrayList<>(jvmFlags);
    String first =
        ahead.stream().map(path -> path + File.pathSeparator).collect(Collectors.joining());
    arguments.addAll(
        List.of("-cp", first + built.resolve("classes") + File.pathSeparator + libraries));
    return arguments;
  }

  @Override
  public String toString() {
    return number;
  }
}
