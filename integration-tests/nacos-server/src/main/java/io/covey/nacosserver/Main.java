package io.covey.nacosserver;

import com.alibaba.nacos.NacosServerBasicApplication;
import com.alibaba.nacos.NacosServerWebApplication;
import com.alibaba.nacos.core.listener.startup.NacosStartUp;
import com.alibaba.nacos.core.listener.startup.NacosStartUpManager;
import com.alibaba.nacos.sys.env.DeploymentType;
import com.alibaba.nacos.sys.env.EnvUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Map;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * One Nacos server, with its data in the working folder. Its Raft port listens on every address, so
 * run it only in a network namespace. It ends with the process that started it.
 *
 * <p>Java must open {@code java.lang}, {@code java.lang.reflect} and {@code java.util} to it.
 */
final class Main {
  private static final String SETTINGS =
      """
      nacos.server.main.port=%s
      nacos.server.contextPath=/nacos
      nacos.inetutils.ip-address=127.0.0.1
      server.address=127.0.0.1
      server.tomcat.basedir=tomcat
      server.tomcat.accesslog.enabled=false
      management.defaults.metrics.export.enabled=false
      nacos.istio.mcp.server.enabled=false
      db.pool.config.connectionTimeout=120000
      nacos.core.auth.system.type=nacos
      nacos.core.auth.enabled=%s
      nacos.core.auth.admin.enabled=true
      nacos.core.auth.console.enabled=false
      nacos.core.auth.caching.enabled=false
      nacos.core.auth.server.identity.key=peer
      nacos.core.auth.server.identity.value=%s
      nacos.core.auth.plugin.nacos.token.secret.key=%s
      """;

  private Main() {}

  /** Takes the HTTP port, and whether clients must log in. Operators always must, as by default. */
  public static void main(String[] args) throws IOException {
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
    Path home = Path.of("").toAbsolutePath();
    Path settings = Files.createDirectories(home.resolve("conf")).resolve("application.properties");
    // A restart keeps the keys, so that tokens stay valid.
    if (Files.notExists(settings)) {
      Files.writeString(settings, SETTINGS.formatted(args[0], args[1], newKey(), newKey()));
    }
    Map.of(
            "user.home", home.toString(),
            "nacos.home", home.toString(),
            "nacos.standalone", "true",
            "nacos.deployment.type", "server",
            "nacos.server.ip", "127.0.0.1",
            "nacos.remote.grpc.listen.ip", "127.0.0.1",
            "spring.config.additional-location", "file:" + home + "/conf/")
        .forEach(System::setProperty);
    System.setProperty("derby.system.durability", "test");
    EnvUtil.setDeploymentType(DeploymentType.SERVER);

    NacosStartUpManager.start(NacosStartUp.CORE_START_UP_PHASE);
    ConfigurableApplicationContext core =
        new SpringApplicationBuilder(NacosServerBasicApplication.class)
            .web(WebApplicationType.NONE)
            .run();
    NacosStartUpManager.start(NacosStartUp.WEB_START_UP_PHASE);
    new SpringApplicationBuilder(NacosServerWebApplication.class).parent(core).run();
    System.out.println("READY");
  }

  private static String newKey() {
    return Base64.getEncoder().encodeToString(new SecureRandom().generateSeed(48));
  }
}
