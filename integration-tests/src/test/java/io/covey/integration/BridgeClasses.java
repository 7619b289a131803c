package io.covey.integration;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** The classes of {@code compat-dubbo}, which must stay off the tests' own class path. */
final class BridgeClasses {
  private BridgeClasses() {}

  /** Its public types in Dubbo's packages, sorted by name. */
  static List<Class<?>> publicTypes() {
    ClassLoader loader =
        loaderOf(List.of(Program.BRIDGE.toString()), BridgeClasses.class.getClassLoader());
    try (Stream<Path> files = Files.walk(Program.BRIDGE)) {
      return files
          .map(file -> Program.BRIDGE.relativize(file).toString().replace(File.separatorChar, '.'))
          .filter(name -> name.matches("(org|com)\\..*\\.class"))
          .map(name -> name.replaceFirst("\\.class$", ""))
          .sorted()
          .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
          .filter(type -> Modifier.isPublic(type.getModifiers()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static ClassLoader loaderOf(List<String> classPath, ClassLoader parent) {
    var urls = new ArrayList<URL>();
    for (String entry : classPath) {
      try {
        urls.add(Path.of(entry).toUri().toURL());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new URLClassLoader(urls.toArray(URL[]::new), parent);
  }
}
