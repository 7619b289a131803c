package io.covey.integration;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The Dubbo releases that the build provides, each in a folder of {@code dubbo-peer}. */
enum DubboVersion {
  V3_3("3.3.7");

  private final String number;

  @SuppressWarnings("ImmutableEnumChecker") // List.of
  private final List<String> jvmFlags;

  DubboVersion(String number, String... jvmFlags) {
    this.number = number;
    this.jvmFlags = List.of(jvmFlags);
  }

  /** The JVM's arguments that this release needs, its class path among them. */
  List<String> jvmArguments() throws IOException {
    Path built = Path.of("dubbo-peer", number, "target").toAbsolutePath();
    String libraries = Files.readString(built.resolve("classpath.txt")).strip();
    var arguments = new ArrayList<>(jvmFlags);
    arguments.addAll(List.of("-cp", built.resolve("classes") + File.pathSeparator + libraries));
    return arguments;
  }

  @Override
  public String toString() {
    return number;
  }
}
