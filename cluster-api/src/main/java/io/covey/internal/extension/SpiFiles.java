package io.covey.internal.extension;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Finds and parses the SPI files of an extension interface. */
final class SpiFiles {
  /** Meant for Dubbo's built-in extensions, but some libraries list theirs there. */
  private static final String DUBBOS_OWN_FOLDER = "META-INF/dubbo/internal/";

  private static final List<String> FOLDERS =
      List.of("META-INF/covey/", DUBBOS_OWN_FOLDER, "META-INF/dubbo/", "META-INF/services/");

  /**
   * For each of Covey's interfaces, the Dubbo interfaces whose SPI files are read too. Their names
   * are relative to Dubbo's root package.
   */
  private static final Map<String, List<String>> DUBBO_NAMES =
      Map.of(
          "io.covey.cluster.Cluster",
          List.of("rpc.cluster.Cluster"),
          "io.covey.cluster.LoadBalance",
          List.of("rpc.cluster.LoadBalance"),
          "io.covey.cluster.Merger",
          List.of("rpc.cluster.Merger"),
          "io.covey.cluster.Router",
          List.of("rpc.cluster.Router", "rpc.cluster.RouterFactory"),
          "io.covey.cluster.ClusterInterceptor",
          List.of("rpc.cluster.interceptor.ClusterInterceptor"),
          "io.covey.cluster.ZoneDetector",
          List.of("registry.ZoneDetector"),
          "io.covey.rpc.Filter",
          List.of("rpc.Filter", "rpc.cluster.filter.ClusterFilter"));

  private SpiFiles() {}

  /** The entries by name. A later one replaces an earlier, so users can replace built-ins. */
  static Map<String, SpiEntry> read(Class<?> type, ClassLoader loader) {
    var fileNames = new ArrayList<>(List.of(type.getName()));
    if (type.getName().equals("io.covey.rpc.Filter")) {
      fileNames.add("io.covey.cluster.ClusterFilter");
    }
    for (String name : DUBBO_NAMES.getOrDefault(type.getName(), List.of())) {
      fileNames.add("com.alibaba.dubbo." + name);
      fileNames.add("org.apache.dubbo." + name);
    }
    var entries = new TreeMap<String, SpiEntry>();
    for (String folder : FOLDERS) {
      for (String fileName : fileNames) {
        // The first on the class path is usually the application's own, so it is read last.
        var files = new ArrayList<>(loader.resources(folder + fileName).toList());
        Collections.reverse(files);
        files.forEach(file -> parse(type, file, folder.equals(DUBBOS_OWN_FOLDER), entries));
      }
    }
    return entries;
  }

  private static void parse(
      Class<?> type, java.net.URL file, boolean withoutDubbos, Map<String, SpiEntry> entries) {
    List<String> lines = text(file).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).split("#", -1)[0].strip();
      if (line.isEmpty()) {
        continue;
      }
      int equals = line.indexOf('=');
      String className = line.substring(equals + 1).strip();
      if (withoutDubbos && className.matches("(org\\.apache|com\\.alibaba)\\.dubbo\\..*")) {
        continue; // An API jar may have brought Dubbo along.
      }
      List<String> names = Text.commaList(line.substring(0, Math.max(equals, 0)));
      for (String name : names.isEmpty() ? List.of(impliedName(type, className)) : names) {
        String listedAs = file.getPath().substring(file.getPath().lastIndexOf('/') + 1);
        entries.put(
            name,
            new SpiEntry(name, className, listedAs, file + " line " + (i + 1), entries.get(name)));
      }
    }
  }

  private static String text(java.net.URL file) {
    try (InputStream in = file.openStream()) {
      return Text.decode(in.readAllBytes());
    } catch (IOException | IllegalArgumentException e) {
      throw new ConfigurationException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  /** The name for a line that gives none: {@code com.example.CarefulCluster} is {@code careful}. */
  private static String impliedName(Class<?> type, String className) {
    String name =
        className.substring(Math.max(className.lastIndexOf('.'), className.lastIndexOf('$')) + 1);
    String suffix = type.getSimpleName();
    if (name.endsWith(suffix) && !name.equals(suffix)) {
      name = name.substring(0, name.length() - suffix.length());
    }
    return name.toLowerCase(Locale.ROOT);
  }
}
