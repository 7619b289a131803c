package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Throwables;
import io.covey.Covey;
import io.covey.interop.Shop;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each mistake gets a message that names its cause, and no password. */
@NeedsNacos
class NacosMistakesTest extends RegistryFixture<NacosNamespace> {
  private Log log;

  @Override
  NacosNamespace newServer() throws IOException {
    return new NacosNamespace();
  }

  @BeforeEach
  void listen() {
    log = closing(new Log());
  }

  @AfterEach
  void noPasswordIsLogged() {
    assertThat(log.text()).doesNotContain(NacosServer.PASSWORD, "barley");
  }

  private static void assertRefused(ThrowingCallable start, String... words) {
    assertThatThrownBy(start)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(words)
        .satisfies(
            failure ->
                assertThat(Throwables.getStackTraceAsString(failure))
                    .doesNotContain(NacosServer.PASSWORD, "barley"));
  }

  @Test
  void onlyTheHttpPortIsOpen() throws IOException {
    closing(new ServerSocket(7002, 50, InetAddress.getLoopbackAddress()));

    assertRefused(
        () -> connectTo("nacos://127.0.0.1:7002?timeout=2000"),
        "127.0.0.1:8002, the gRPC port",
        "closed although 7002 is open");
    new Cli("nacos://ann:barley@127.0.0.1:7003?timeout=2000")
        .run("services")
        .failsWith(3, "127.0.0.1:8003, the gRPC port");
  }

  @Test
  void loginIsMissingWrongOrRight() throws IOException {
    var guarded = new NacosNamespace(closing(new NacosServer(8858, true)));
    String address = guarded.address();

    assertRefused(() -> connectTo(address), "it needs a login");
    assertRefused(
        () -> connectTo(address + "&username=nacos&password=barley"),
        "login of user \"nacos\" is wrong");
    assertRefused(
        () ->
            serve(
                application(
                    Covey.builder("shop").registry(address + "&username=ann&password=barley")),
                "shop"),
        "login of user \"ann\" is wrong");

    serve(application(Covey.builder("shop").registry(address + NacosServer.LOGIN)), "shop");
    String inFront = address.replace("//", "//nacos:" + NacosServer.PASSWORD + '@');
    awaitReaches(shop(application(Covey.builder("web").registry(inFront))), "shop");
  }

  @Test
  void loginThatMayOnlyReadFailsAnExportAtEitherLevel() throws IOException {
    var guarded = new NacosNamespace(closing(new NacosServer(8858, true)));
    guarded.server.send("POST", "auth/user", "username=reader&password=barley");
    guarded.server.send("POST", "auth/role", "username=reader&role=readers");
    guarded.server.send(
        "POST", "auth/permission", "role=readers&action=r&resource=%s:*:*", guarded.id);
    String address = guarded.address() + "&username=reader&password=barley";
    eventually(() -> assertThatCode(() -> connectTo(address).close()).doesNotThrowAnyException());

    assertRefused(
        () -> serve(application(Covey.builder("shop").registry(address)), "shop"),
        "refuses to register");
    assertRefused(
        () ->
            serve(
                application(Covey.builder("shop").registry(address + "&register.mode=instance")),
                "shop"),
        "the login may not write there");
    assertThat(log.text()).doesNotContain("Could not unregister");
  }

  @Test
  void rightLoginIsNotBlamedWhileNacosStarts() throws IOException {
    var guarded = new NacosNamespace(closing(new NacosServer(8858, true)));
    String address = guarded.address() + NacosServer.LOGIN + "&check=false";
    guarded.stop();
    Shop shop = shop(application(Covey.builder("web").registry(address)));

    guarded.restart();
    serve(application(Covey.builder("shop").registry(address)), "shop");

    awaitReaches(shop, "shop");
    assertThat(log.text()).doesNotContain("is wrong");
  }

  @Test
  void unknownNamespaceIsNamedBesideThoseThatExist() {
    connectTo("nacos://127.0.0.1:8848?namespace=develop" + NacosServer.LOGIN);

    assertThat(log.text()).contains("has no namespace with the id \"develop\"");
    assertRefused(
        () ->
            application(Covey.builder("web").registry("nacos://127.0.0.1:8848?namespace=develop"))
                .reference(Shop.class)
                .get(),
        "(namespace=develop) lists none");
    assertRefused(
        () -> connectTo("nacos://127.0.0.1:8848?namespace=开发 环境"),
        "namespace",
        "not its display name");
  }

  @Test
  void oversizedMetadataNamesTheLimitAndTheLargestKey() {
    Covey covey = application("shop", "");

    assertRefused(
        () -> new CoveyPeer(covey).export("shop", Map.of("notes", "barley".repeat(200))),
        "notes has the most, 1205",
        "1024");

    serve(covey, "shorter");
    awaitReaches(shop(application("web", "")), "shorter");
  }
}
