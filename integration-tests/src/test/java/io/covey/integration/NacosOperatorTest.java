package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.covey.Covey;
import io.covey.interop.Shop;
import io.covey.interop.ShopService;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an operator does to an instance in Nacos's console. */
@NeedsNacos
class NacosOperatorTest extends RegistryFixture<NacosNamespace> {
  private static final String ENTRIES = "providers:io.covey.interop.Shop::";

  @Override
  NacosNamespace newServer() throws IOException {
    return new NacosNamespace();
  }

  /**
   * With a login, a consumer can ask which instances are offline. Without one it has to infer it.
   */
  private List<Shop> consumers() {
    return List.of(shop(application("web", "")), shop(application("web", NacosServer.LOGIN)));
  }

  @ParameterizedTest
  @ValueSource(strings = {ENTRIES, "shop"})
  void offlineAtEitherLevelCounts(String name) throws IOException {
    int port = serve(application("shop", ""), "offline");
    serve(application("shop", ""), "online");
    List<Shop> shops = consumers();
    shops.forEach(shop -> awaitReaches(shop, "offline", "online"));

    server.edit(name, port, "enabled=false");
    shops.forEach(shop -> awaitReaches(shop, "online"));
    Shop later = shop(application("web", NacosServer.LOGIN));
    // Longer than any doubt about a provider that has left one level.
    await()
        .during(Duration.ofSeconds(12))
        .atMost(PATIENCE)
        .failFast(
            () ->
                assertThat(List.of(shops.get(0), shops.get(1), later))
                    .allSatisfy(shop -> assertThat(shop.name()).isEqualTo("online")))
        .until(() -> true);

    assertThat(
            new Cli(server.address() + NacosServer.LOGIN)
                .run("providers --json --no-echo " + SHOP)
                .exits(0)
                .column("enabled"))
        .containsExactlyInAnyOrder("true", "false");

    server.edit(name, port, "enabled=true");
    shops.forEach(shop -> awaitReaches(shop, "offline", "online"));
    awaitReaches(later, "offline", "online");
  }

  @Test
  void lastInstanceCanBeTakenOfflineToo() throws IOException {
    int port = serve(application("shop", ""), "only");
    List<Shop> shops = consumers();
    shops.forEach(shop -> awaitReaches(shop, "only"));

    server.edit("shop", port, "enabled=false");

    // Well before a reference would stop doubting an empty list.
    await()
        .atMost(Duration.ofSeconds(45))
        .untilAsserted(
            () ->
                assertThat(shops)
                    .allSatisfy(
                        shop ->
                            assertThatThrownBy(shop::name).hasMessageContaining("No provider")));
  }

  @ParameterizedTest
  @ValueSource(strings = {ENTRIES, "shop"})
  void weightInTheMetadataIsReadAndNacosOwnIsNot(String name) throws IOException {
    int drained = serve(application("shop", ""), "drained");
    int kept = serve(application("shop", ""), "kept");
    Shop shop = shop(application("web", ""));
    awaitReaches(shop, "drained", "kept");

    server.edit(name, kept, "weight=0");
    server.edit(name, drained, "metadata=%s", "{\"weight\":\"0\"}");

    awaitReaches(shop, "kept");
  }

  /** As Dubbo's providers do when their fleet gives up a level. */
  @Test
  void providerThatLeavesOneLevelIsNotOfflineIfNacosSaysSo() throws IOException {
    Covey provider = application("shop", "&register.mode=instance");
    URL url =
        provider
            .service(
                Shop.class,
                new ShopService(
                    "both", key -> null, (key, value) -> {}, IllegalStateException::new))
            .export()
            .urls()
            .get(0);
    Registry.Handle entry = established(connect("&register.mode=interface").register(url));
    serve(application("shop", ""), "other");
    Shop shop = shop(application("web", NacosServer.LOGIN));
    awaitReaches(shop, "both", "other");

    assertThat(entry.cancel()).succeedsWithin(PATIENCE);

    awaitReaches(shop, "other");
    awaitReaches(shop, "both", "other");
  }
}
