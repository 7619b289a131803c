package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.internal.rule.AnyRule;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.setting.Setting;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.config.YamlPropertiesFactoryBean;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.io.ByteArrayResource;
import org.yaml.snakeyaml.Yaml;

/** The examples of the README and of every page in docs, taken from the pages themselves. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]+))?\\)");
  private static final Pattern TYPE =
      Pattern.compile("(?m)^(public |final )*(class|record|interface|enum) ");

  private static final Pattern WHOLE_FILE =
      Pattern.compile("(?s)package .*?\\b(?:class|interface) (\\w+)");
  private static final String JAVA =
      """
      package io.covey.integration;
      import static org.assertj.core.api.Assertions.*;
      import com.example.*; import io.covey.*; import io.covey.cluster.*;
      import io.covey.cluster.strategy.*; import io.covey.extension.*; import io.covey.interop.*; import io.covey.testkit.*;
      import io.covey.spring.annotation.*; import org.springframework.stereotype.*;
      import io.covey.rpc.*; import java.time.*; import java.util.*; import java.util.concurrent.*;
      class Example { Covey covey; Greeter greeter;
      %s
      }
      """;

  private static final String XML =
      """
      <beans xmlns="http://www.springframework.org/schema/beans"
          xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://www.springframework.org/schema/beans
            http://www.springframework.org/schema/beans/spring-beans.xsd
            http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">
        <dubbo:application name="manual"><dubbo:parameter key="host" value="127.0.0.1"/></dubbo:application>
        <dubbo:protocol port="0"/>
        <dubbo:consumer check="false"/>
        %s
      </beans>
      """;

  static List<Named<String>> javaBlocks() throws IOException {
    return blocks("java");
  }

  static List<Named<String>> xmlBlocks() throws IOException {
    return blocks("xml");
  }

  static List<Named<String>> yamlBlocks() throws IOException {
    return blocks("yaml");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("javaBlocks")
  void javaCompiles(String block, @TempDir Path folder) throws IOException {
    String member =
        TYPE.matcher(block).find() ? block : "void run() throws Exception {" + block + "}";
    Matcher wholeFile = WHOLE_FILE.matcher(block);
    Path source =
        wholeFile.lookingAt()
            ? Files.writeString(folder.resolve(wholeFile.group(1) + ".java"), block)
            : Files.writeString(folder.resolve("Example.java"), JAVA.formatted(member));
    var errors = new ByteArrayOutputStream();

    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, "-proc:none", source.toString());

    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("xmlBlocks")
  void xmlLoads(String block) throws Exception {
    if (!block.contains("<dubbo:")) {
      var text = new ByteArrayInputStream(("<all>" + block + "</all>").getBytes(UTF_8));
      var parsed = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(text);
      assertThat(parsed.getDocumentElement().hasChildNodes()).isTrue();
      return;
    }
    try (var fleet = new Fleet();
        var context = new GenericXmlApplicationContext()) {
      // Whatever addresses a page shows, only this test's own are used.
      String body =
          (block.contains("<dubbo:registry") ? block : block + "<dubbo:registry address=\"\"/>")
              .replaceAll("(?s)<dubbo:(application|protocol)\\b[^>]*?(/>|>.*?</dubbo:\\1>)", "")
              .replaceAll("\\surl=\"[^\"]*\"", "")
              .replaceAll("address=\"[^\"]*\"", "address=\"" + fleet.registry() + '"');
      context.load(new ByteArrayResource(XML.formatted(body).getBytes(UTF_8)));
      context.refresh();

      assertThat(context.isRunning()).isTrue();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("yamlBlocks")
  void yamlIsARuleOrBootsSettingsOrParses(String block) throws IOException {
    if (block.startsWith("# Kubernetes")) {
      assertThat(new Yaml().<Map<String, Object>>load(block)).isNotEmpty();
      return;
    } else if (!block.startsWith("spring.")) {
      assertThat(AnyRule.parse(block)).isNotEmpty();
      return;
    }
    var settings = new YamlPropertiesFactoryBean();
    settings.setResources(new ByteArrayResource(block.getBytes(UTF_8)));
    String known =
        Files.readString(
            ROOT.resolve(
                "config-spring/src/main/resources/META-INF/spring-configuration-metadata.json"));

    assertThat(settings.getObject().stringPropertyNames())
        .filteredOn(key -> key.startsWith("dubbo."))
        .isNotEmpty()
        .allMatch(key -> known.contains('"' + key + '"'));
  }

  @Test
  void theReferenceHasARowForEverySetting() throws Exception {
    var rows = new ArrayList<String>();
    for (Field field : Settings.class.getFields()) {
      rows.add("| `" + ((Setting<?>) field.get(null)).name() + "` |");
    }

    assertThat(Files.readString(ROOT.resolve("docs/settings.md"))).contains(rows);
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    var broken = new ArrayList<String>();
    for (Path page : pages()) {
      for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            heading ->
                heading
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .strip()
                    .replace(' ', '-'))
        .toList();
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static List<Named<String>> blocks(String language) throws IOException {
    Pattern fenced = Pattern.compile("(?ms)^ *```" + language + "\\R(.*?)^ *```");
    var blocks = new ArrayList<Named<String>>();
    for (Path page : pages()) {
      String text = Files.readString(page);
      for (Matcher block = fenced.matcher(text); block.find(); ) {
        long line = text.substring(0, block.start(1)).lines().count();
        blocks.add(Named.of(page.getFileName() + ":" + line, block.group(1).stripIndent()));
      }
    }
    return blocks;
  }

  @Test
  void everyMessageInTroubleshootingIsOneThatTheCodeHas() throws IOException {
    var code = new StringBuilder();
    for (String module :
        List.of(
            "cluster-api",
            "cluster-support",
            "registry-zookeeper",
            "rpc-netty",
            "bootstrap",
            "config-spring")) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          code.append(Files.readString(file).replaceAll("\"\\s+\\+ \"", ""));
        }
      }
    }
    Matcher rows =
        Pattern.compile("(?m)^\\| `([^`]+)` \\|")
            .matcher(Files.readString(ROOT.resolve("docs/troubleshooting.md")));

    assertThat(rows.results().map(row -> row.group(1)))
        .isNotEmpty()
        .allMatch(words -> code.indexOf(words) >= 0);
  }
}
