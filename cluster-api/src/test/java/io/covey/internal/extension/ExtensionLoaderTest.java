package io.covey.internal.extension;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.covey.cluster.Cluster;
import io.covey.cluster.ClusterFilter;
import io.covey.cluster.Directory;
import io.covey.extension.Activate;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

final class ExtensionLoaderTest {
  private static final String FILE = "META-INF/covey/io.covey.cluster.Cluster";
  private static final String CAREFUL = CarefulCluster.class.getName();
  private static final String BOLD = Bold.class.getName();

  @TempDir Path application;
  @TempDir Path library;

  static class CarefulCluster implements Cluster {
    @Override
    public <T> Invoker<T> join(Directory<T> directory) {
      throw new UnsupportedOperationException();
    }
  }

  static final class Bold extends CarefulCluster {
    private Bold() {}
  }

  static final class Needy extends CarefulCluster {
    Needy(String unused) {}
  }

  static final class Failing extends CarefulCluster {
    Failing() {
      throw new IllegalStateException("no licence");
    }
  }

  static Stream<String> files() {
    return Stream.of("covey", "dubbo/internal", "dubbo", "services")
        .flatMap(
            folder ->
                Stream.of("io.covey", "org.apache.dubbo.rpc", "com.alibaba.dubbo.rpc")
                    .map(root -> "META-INF/" + folder + '/' + root + ".cluster.Cluster"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void readsEachFolderUnderCoveysNameAndDubbos(String file) throws IOException {
    write(application, file, "mine=" + CAREFUL, UTF_8);

    assertThat(clusters().get("cluster", "mine")).isExactlyInstanceOf(CarefulCluster.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsFilesAsPeopleSaveThem(Charset charset) throws IOException {
    String text = "\uFEFF one = %s \r\n\r\n# 注释 off=a.B\r\n\ttwo=%s# why".formatted(CAREFUL, BOLD);
    write(application, FILE, text, charset);
    var clusters = clusters();

    assertThat(clusters.names()).containsExactly("one", "two");
    assertThat(clusters.get("cluster", "one")).isExactlyInstanceOf(CarefulCluster.class);
    assertThat(clusters.get("cluster", "two")).isInstanceOf(Bold.class);
  }

  @Test
  void undecodableFileIsNamed() throws IOException {
    write(application, FILE, "订单=" + CAREFUL, Charset.forName("GBK"));

    assertThatThrownBy(this::clusters)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(FILE, "save it as UTF-8");
  }

  @Test
  void bareClassIsNamedAfterItself() throws IOException {
    write(application, FILE, CAREFUL + '\n' + BOLD, UTF_8);

    assertThat(clusters().names()).containsExactly("bold", "careful");
  }

  @Test
  void aliasesShareAnInstanceButCoveyInstancesDoNot() throws IOException {
    write(application, FILE, "a, b=" + CAREFUL, UTF_8);
    Extensions extensions = extensions();

    assertThat(extensions.of(Cluster.class).get("cluster", "a"))
        .isSameAs(extensions.of(Cluster.class).get("cluster", "b"))
        .isNotSameAs(clusters().get("cluster", "a"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void applicationReplacesABuiltIn(String file) throws IOException {
    write(library, FILE, "failover=" + CAREFUL + "\nfailfast=" + CAREFUL, UTF_8);
    write(application, file, "failover=" + BOLD, UTF_8);

    assertThat(clusters().classOf("cluster", "failover")).isEqualTo(Bold.class);
    assertThat(clusters().classOf("cluster", "failfast")).isEqualTo(CarefulCluster.class);
  }

  @Test
  void unknownNameListsTheChoices() throws IOException {
    assertThatThrownBy(() -> clusters().get("cluster", "x")).hasMessageContainingAll(FILE, "none");
    write(application, FILE, "b=" + BOLD + "\na=" + CAREFUL, UTF_8);

    assertThatThrownBy(() -> clusters().get("find.cluster", "x"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessage("find.cluster is \"x\"; expected one of a, b");
  }

  @ParameterizedTest
  @CsvSource({
    "no.such.Class, ClassNotFoundException",
    "'', ClassNotFoundException",
    "java.lang.String, does not implement io.covey.cluster.Cluster",
    "io.covey.internal.extension.ExtensionLoaderTest$Needy, no constructor without parameters",
    "io.covey.internal.extension.ExtensionLoaderTest$Failing, no licence"
  })
  void brokenLineHarmsOnlyThoseWhoNeedIt(String className, String reason) throws IOException {
    write(application, FILE, "# first\nbroken=" + className + "\ngood=" + BOLD, UTF_8);
    var clusters = clusters();

    assertThatThrownBy(() -> clusters.get("cluster", "broken"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("\"broken\"", FILE + " line 2", reason);
    assertThat(clusters.get("cluster", "good")).isInstanceOf(Bold.class);
  }

  @Test
  void classBuiltAgainstDubboIsToldToChangeItsImports() throws IOException {
    write(application, FILE, "old=shop.OldCluster", UTF_8);
    var withoutDubbo =
        new ClassLoader(extensions().classLoader()) {
          @Override
          protected Class<?> findClass(String name) {
            throw new NoClassDefFoundError("org/apache/dubbo/rpc/cluster/Cluster");
          }
        };

    assertThatThrownBy(() -> new Extensions(withoutDubbo).of(Cluster.class).get("cluster", "old"))
        .hasMessageContainingAll("shop.OldCluster", "change its imports to io.covey");
  }

  @Test
  void dubbosOwnBuiltInsAreLeftOut() throws IOException {
    write(
        library,
        "META-INF/dubbo/internal/org.apache.dubbo.rpc.cluster.Cluster",
        "failover=org.apache.dubbo.rpc.cluster.support.FailoverCluster\nbold=" + BOLD,
        UTF_8);
    assertThat(clusters().names()).containsExactly("bold");
  }

  @Activate(group = "consumers")
  static final class Misgrouped implements ClusterFilter {
    @Override
    public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
      return next.invokeAsync(invocation);
    }
  }

  @Test
  void aClusterFilterMayBeListedUnderItsOwnNameAndABadGroupIsWarnedOfOnce() throws IOException {
    write(
        application,
        "META-INF/covey/io.covey.cluster.ClusterFilter",
        "odd=" + Misgrouped.class.getName(),
        UTF_8);
    var logged = new ListAppender<ILoggingEvent>();
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(ExtensionLoader.class);
    logged.start();
    logger.addAppender(logged);
    Extensions extensions = extensions();
    URL consumer = URL.valueOf("consumer://127.0.0.1?side=consumer");

    assertThat(Activation.of(extensions, Filter.class, "filter", consumer)).isEmpty();
    assertThat(Activation.of(extensions, Filter.class, "filter", consumer)).isEmpty();
    assertThat(
            Activation.of(
                extensions, Filter.class, "filter", consumer.withParameter("filter", "odd")))
        .hasSize(1);
    logger.detachAppender(logged);
    assertThat(logged.list).singleElement().asString().contains("Misgrouped", "[consumers]");
  }

  private static void write(Path root, String file, String text, Charset charset)
      throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text, charset);
  }

  private ExtensionLoader<Cluster> clusters() throws IOException {
    return extensions().of(Cluster.class);
  }

  private Extensions extensions() throws IOException {
    java.net.URL[] classPath = {application.toUri().toURL(), library.toUri().toURL()};
    return new Extensions(new URLClassLoader(classPath, getClass().getClassLoader()));
  }
}
