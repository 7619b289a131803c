package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Applications whose classes come from several loaders. */
class ClassLoadersTest {
  private static final Map<String, String> PLUGIN =
      Map.of(
          "Api", "public interface Api { Object call(); }",
          "Extra",
              "public class Extra implements java.io.Serializable { public String toString() { return \"extra\"; } }",
          "Service",
              "public class Service implements Api { public Object call() { try { return Thread.currentThread().getContextClassLoader().loadClass(\"plugin.Extra\").getConstructor().newInstance(); } catch (Exception e) { return e.toString(); } } }",
          "ApiMock",
              "public class ApiMock implements Api { public Object call() { return \"mock\"; } }",
          "ApiStub",
              "public class ApiStub implements Api { final Api next; public ApiStub(Api next) { this.next = next; } public Object call() { return \"stub of \" + next.call(); } }");

  @TempDir static Path folder;
  @RegisterExtension final Fleet fleet = new Fleet();

  @BeforeAll
  static void compilePlugin() throws IOException {
    var sources = new ArrayList<String>();
    for (var source : PLUGIN.entrySet()) {
      sources.add(
          Files.writeString(
                  folder.resolve(source.getKey() + ".java"), "package plugin; " + source.getValue())
              .toString());
    }
    sources.addAll(List.of("-proc:none", "-d", folder.toString()));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, sources.toArray(String[]::new)))
        .isZero();
  }

  private Class<?> loadApi(boolean seesCovey) throws Exception {
    ClassLoader parent =
        seesCovey ? Covey.class.getClassLoader() : ClassLoader.getPlatformClassLoader();
    return fleet
        .own(new URLClassLoader(new java.net.URL[] {folder.toUri().toURL()}, parent))
        .loadClass("plugin.Api");
  }

  private static <T> URL export(Covey covey, Class<T> api) throws Exception {
    Object service =
        api.getClassLoader().loadClass("plugin.Service").getConstructor().newInstance();
    return covey.service(api, api.cast(service)).export().urls().get(0);
  }

  private static String call(Class<?> api, ReferenceBuilder<?> reference) throws Exception {
    return api.getMethod("call").invoke(reference.timeout(Fleet.PATIENCE).get()).toString();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aChildLoadersServiceRunsUnderThatLoader(boolean seesCovey) throws Exception {
    Class<?> api = loadApi(seesCovey);
    Covey covey = fleet.own(Fleet.builder("host").parameter("serialize.allow", "plugin.").build());
    URL url = export(covey, api);
    ClassLoader before = Thread.currentThread().getContextClassLoader();

    assertThat(call(api, covey.reference(api).url(url.getAddress()))).isEqualTo("extra");
    assertThat(call(api, covey.reference(api))).as("in process").isEqualTo("extra");
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
  }

  @Test
  void itsStubAndMockAreFoundBesideIt() throws Exception {
    Class<?> api = loadApi(true);
    Covey covey = fleet.own(Fleet.builder("host").build());

    assertThat(
            call(
                api,
                covey
                    .reference(api)
                    .url(fleet.deadAddress())
                    .check(false)
                    .parameter("mock", "true")
                    .parameter("stub", "true")))
        .isEqualTo("stub of mock");
  }

  @Test
  void aThreadWhoseLoaderSeesNoneOfTheApplicationCanStartCovey() throws Exception {
    fleet.provider(name -> name);
    var starting = new FutureTask<>(() -> fleet.reference().get().greet("Ann"));
    var thread = new Thread(starting);
    // What the common pool has in a Spring Boot jar.
    thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    thread.start();

    assertThat(starting).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
  }
}
