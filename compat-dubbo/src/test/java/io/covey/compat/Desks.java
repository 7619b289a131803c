package io.covey.compat;

import io.covey.Covey;
import io.covey.ReferenceBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.apache.dubbo.rpc.BaseFilter;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcContext;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.util.FileSystemUtils;

/** Providers and consumers on loopback for one test, with the extensions that it lists. */
final class Desks implements AfterEachCallback {
  private final Deque<Covey> running = new ArrayDeque<>();
  private final Map<String, Object> beans = new HashMap<>();
  private final Path folder = org.assertj.core.util.Files.newTemporaryFolder().toPath();

  /** The body of the filter {@code scripted}. */
  interface Body extends BaseFilter {}

  /** Does what the test's {@link Body} does. */
  public static class Scripted implements Filter {
    private Body body;

    public void setBody(Body body) {
      this.body = body;
    }

    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      return body.invoke(invoker, invocation);
    }
  }

  /** Makes this the body of the filter {@code scripted}. */
  void filter(Body body) {
    beans.put("body", body);
    list(Filter.class.getName(), "scripted", Scripted.class);
  }

  void list(String spi, String name, Class<?> extension) {
    try {
      Path file = Files.createDirectories(folder.resolve("META-INF/dubbo")).resolve(spi);
      Files.writeString(
          file,
          name + '=' + extension.getName() + '\n',
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Covey application(String name) {
    try {
      var loader =
          new URLClassLoader(
              new java.net.URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
      running.push(
          Covey.builder(name)
              .host("127.0.0.1")
              .port(0)
              .classLoader(loader)
              .beans(beans::get)
              .build());
      return running.peek();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Serves it in an application of its name, and returns its address. */
  String serve(Desk.Clerk clerk, String... filters) {
    return "dubbo://"
        + application(clerk.name())
            .service(Desk.class, clerk)
            .filters(filters)
            .export()
            .urls()
            .get(0)
            .getAddress();
  }

  ReferenceBuilder<Desk> reference(String... addresses) {
    return application("caller")
        .reference(Desk.class)
        .url(String.join(";", addresses))
        .timeout(Duration.ofSeconds(30));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    running.forEach(Covey::close);
    FileSystemUtils.deleteRecursively(folder.toFile());
    RpcContext.removeContext();
  }
}
