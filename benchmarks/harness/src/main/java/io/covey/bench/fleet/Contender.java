package io.covey.bench.fleet;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** A framework under test. Each has a module, and so a class path, of its own. */
public enum Contender {
  DUBBO("Dubbo 3.3.7"),
  COVEY("Covey"),
  GRPC("gRPC-Java 1.85");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  /** Its name in a table. */
  public String title() {
    return title;
  }

  /** Its name on the command line, and that of its module. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  String classPath() throws IOException {
    return classPath(id());
  }

  static String classPath(String module) throws IOException {
    Path built = Path.of("benchmarks", module, "target").toAbsolutePath();
    return built.resolve("classes")
        + File.pathSeparator
        + Files.readString(built.resolve("classpath.txt")).strip();
  }
}
