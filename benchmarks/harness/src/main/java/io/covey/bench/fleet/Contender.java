package io.covey.bench.fleet;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** What is under test. No two frameworks share a module, and so a class path. */
public enum Contender {
  DUBBO("Dubbo 3.3.7", "dubbo"),
  COVEY("Covey", "covey"),
  GRPC("gRPC-Java 1.85", "grpc"),
  NETTY("Bare Netty echo", "netty"),
  NATIVE("Covey, its own filter", "covey"),
  BRIDGE("Covey, Dubbo's filter", "bridge");

  private final String title;
  private final String module;

  Contender(String title, String module) {
    this.title = title;
    this.module = module;
  }

  /** Its name in a table. */
  public String title() {
    return title;
  }

  /** Its name on the command line. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isCovey() {
    return this == COVEY || this == NATIVE || this == BRIDGE;
  }

  /** What its service is given, as words of the form key=value. */
  String serviceSettings() {
    return this == NATIVE || this == BRIDGE ? "service.filter=" + id() : "";
  }

  /** The same for its reference. One that has no registry dials the port. */
  String referenceSettings(int port) {
    return switch (this) {
      case DUBBO, COVEY -> "";
      case GRPC, NETTY -> "port=" + port;
      case NATIVE, BRIDGE -> "reference.filter=" + id();
    };
  }

  String classPath() throws IOException {
    return classPath(module);
  }

  static String classPath(String module) throws IOException {
    Path built = Path.of("benchmarks", module, "target").toAbsolutePath();
    return built.resolve("classes")
        + File.pathSeparator
        + Files.readString(built.resolve("classpath.txt")).strip();
  }
}
