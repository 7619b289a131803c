package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.Covey;
import io.covey.ProtocolConfig;
import io.covey.SslConfig;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.io.ByteArrayResource;

/** TLS between Covey applications, and with real Dubbo. */
class TlsTest {
  private static final SslConfig NONE = SslConfig.create();

  @TempDir static Path folder;
  private static Identity server;
  private static Identity client;

  private final Deque<Covey> started = new ArrayDeque<>();
  private String host = "127.0.0.1";

  @BeforeAll
  static void generate() throws Exception {
    server = Identity.generate(folder, "server", "127.0.0.1");
    client = Identity.generate(folder, "client", "127.0.0.9");
  }

  @AfterEach
  void stop() {
    started.forEach(Covey::close);
  }

  private Covey start(Covey.Builder builder) {
    started.push(builder.host(host).build());
    return started.getFirst();
  }

  private Peer peer(SslConfig ssl) {
    return new CoveyPeer(start(Covey.builder("tls").port(0).ssl(ssl)));
  }

  private static SslConfig presenting(Identity identity) {
    return NONE.serverKey(identity.certificate(), identity.key(), null);
  }

  private static SslConfig trusting(Identity identity) {
    return NONE.clientTrust(identity.certificate());
  }

  private static Shop shop(Peer consumer, int port) {
    String url = "dubbo://127.0.0.1:" + port;
    return new Caller(consumer, Map.of("url", url, "check", "false", "connect.timeout", "30000"))
        .shop();
  }

  private String call(SslConfig consumer, SslConfig provider) {
    return shop(peer(consumer), peer(provider).export("served", Map.of())).name();
  }

  @Test
  void largeCallsCrossAnEncryptedConnection() {
    Shop shop = shop(peer(trusting(server)), peer(presenting(server)).export("", Map.of()));
    String text = "x".repeat(5_000_000);
    assertThat(text.equals(shop.text(text))).isTrue();
  }

  @Test
  void mutualTlsAdmitsOnlyTrustedConsumers() {
    SslConfig provider =
        NONE.serverKey(server.certificate(), server.encryptedKey(), Identity.PASSWORD)
            .serverTrust(client.certificate());
    SslConfig known =
        trusting(server).clientKey(client.certificate(), client.encryptedKey(), Identity.PASSWORD);
    SslConfig stranger = trusting(server).clientKey(server.certificate(), server.key(), null);

    assertThat(call(known, provider)).isEqualTo("served");
    assertThatThrownBy(() -> call(stranger, provider)).hasMessageContaining("certificate");
    assertThatThrownBy(() -> call(trusting(server), provider)).hasMessageContaining("certificate");
  }

  @Test
  void refusedClientCertificateFailsStartUpWithItsReason() {
    int port = peer(presenting(server).serverTrust(client.certificate())).export("", Map.of());
    SslConfig stranger = trusting(server).clientKey(server.certificate(), server.key(), null);
    for (SslConfig ssl : List.of(stranger, trusting(server))) {
      var reference =
          start(Covey.builder("stranger").ssl(ssl))
              .reference(Shop.class)
              .url("dubbo://127.0.0.1:" + port)
              .parameter("connect.timeout", "30000");
      assertThatThrownBy(reference::get)
          .hasMessageContainingAll("TLS failed", "client certificate");
    }
  }

  @Test
  void untrustedProviderIsNotCalled() {
    assertThatThrownBy(() -> call(trusting(client), presenting(server)))
        .hasMessageContaining("TLS failed");
  }

  @Test
  void hostNameIsVerifiedOnRequest() {
    assertThat(call(trusting(client), presenting(client))).isEqualTo("served");
    assertThat(call(trusting(server).clientVerifyHost(true), presenting(server)))
        .isEqualTo("served");
    assertThatThrownBy(() -> call(trusting(client).clientVerifyHost(true), presenting(client)))
        .hasMessageContainingAll("TLS failed", "subject alternative names");
  }

  @Test
  void mismatchIsExplainedEitherWay() {
    assertThatThrownBy(() -> call(NONE, presenting(server)))
        .hasMessageContaining("this port requires TLS");
    assertThatThrownBy(() -> call(trusting(server), NONE)).hasMessageContaining("may not use TLS");
  }

  @Test
  void entrySaysThatTlsIsOnAndNothingOfTheKeys() {
    Covey covey =
        start(
            Covey.builder("tls")
                .port(0)
                .protocol(ProtocolConfig.onPort(0).sslEnabled(false))
                .ssl(
                    NONE.serverKey(
                        server.certificate(), server.encryptedKey(), Identity.PASSWORD)));
    List<URL> urls = covey.service(Runnable.class, () -> {}).export().urls();

    assertThat(urls.get(0).toFullString())
        .contains("ssl-enabled=true")
        .doesNotContain("s3cret", "ssl.");
    assertThat(urls.get(1).toFullString()).contains("ssl-enabled=false");
    // It takes up TLS, and the JVM's trust store does not know this certificate.
    var reference =
        start(Covey.builder("plain"))
            .reference(Runnable.class)
            .url(urls.get(0).toFullString())
            .parameter("connect.timeout", "30000");
    assertThatThrownBy(() -> reference.get().run()).hasMessageContaining("TLS failed");
  }

  @Test
  void badPathsAndPasswordsFailStartUp() {
    String certificate = server.certificate();
    Map.of(
            NONE.serverKey("missing.crt", server.key(), null),
                "server-key-cert-chain-path is \"missing.crt\"",
            NONE.serverKey(server.key(), server.key(), null), "X.509 certificates",
            NONE.serverKey(certificate, server.encryptedKey(), "wrong-s3cret"),
                "server-key-password opens",
            NONE.clientKey(certificate, server.encryptedKey(), null),
                "client-key-password if it is encrypted",
            NONE.serverKey(certificate, client.key(), null),
                "the key of the first certificate in ssl.server-key-cert-chain-path",
            NONE.clientKey(certificate, client.encryptedKey(), Identity.PASSWORD),
                "the key of the first certificate in ssl.client-key-cert-chain-path",
            NONE.clientTrust("classpath:missing.crt"), "client-trust-cert-collection-path",
            NONE.serverTrust(certificate), "server-key-cert-chain-path",
            NONE.serverKey(certificate, "-----BEGIN s3cret", null), "holds PEM text")
        .forEach(
            (ssl, words) ->
                assertThatThrownBy(() -> peer(ssl))
                    .isInstanceOf(ConfigurationException.class)
                    .hasMessageContaining(words)
                    .hasMessageNotContaining("s3cret"));
    Covey keyless = start(Covey.builder("tls").protocol(ProtocolConfig.onPort(0).sslEnabled(true)));
    assertThatThrownBy(() -> keyless.service(Runnable.class, () -> {}).export())
        .hasMessageContainingAll("ssl-enabled", "server-private-key-path");
  }

  @Test
  void springXmlSetsUpMutualTls() {
    String xml =
        """
        <beans xmlns="http://www.springframework.org/schema/beans"
            xmlns:dubbo="http://dubbo.apache.org/schema/dubbo"
            xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
            xsi:schemaLocation="http://www.springframework.org/schema/beans
              http://www.springframework.org/schema/beans/spring-beans.xsd
              http://dubbo.apache.org/schema/dubbo http://dubbo.apache.org/schema/dubbo/dubbo.xsd">
          <dubbo:application name="tls" executor-management-mode="isolation"/>
          <dubbo:protocol host="127.0.0.1" port="0" ssl-enabled="true"/>
          <dubbo:ssl server-key-cert-chain-path="%s" server-private-key-path="%s"
              server-key-password="%s" server-trust-cert-collection-path="%s"/>
        </beans>
        """
            .formatted(
                server.certificate(),
                server.encryptedKey(),
                Identity.PASSWORD.replace("&", "&amp;"),
                client.certificate());
    try (var context =
        new GenericXmlApplicationContext(new ByteArrayResource(xml.getBytes(UTF_8)))) {
      int port = new CoveyPeer(context.getBean(Covey.class)).export("spring", Map.of());
      SslConfig known = trusting(server).clientKey(client.certificate(), client.key(), null);
      assertThat(shop(peer(known), port).name()).isEqualTo("spring");
      assertThatThrownBy(() -> shop(peer(trusting(server)), port).name())
          .hasMessageContaining("certificate");
    }
  }

  @Test
  @ExtendWith(NetworkGuard.class)
  void mutualTlsWorksWithDubboInBothDirections() throws Exception {
    String flag = "-Ddubbo.ssl.";
    SslConfig both =
        presenting(server)
            .serverTrust(client.certificate())
            .clientKey(client.certificate(), client.key(), null)
            .clientTrust(server.certificate());
    host = "0.0.0.0"; // Told to dial loopback, Dubbo dials the machine's own address.
    try (var fleet = new Fleet()) {
      Peer dubbo =
          fleet
              .dubbo(
                  DubboVersion.V3_3,
                  "tls",
                  "-Ddubbo.protocol.ssl-enabled=true",
                  flag + "server-key-cert-chain-path=" + server.certificate(),
                  flag + "server-private-key-path=" + server.key(),
                  flag + "server-trust-cert-collection-path=" + client.certificate(),
                  flag + "client-key-cert-chain-path=" + client.certificate(),
                  flag + "client-private-key-path=" + client.key(),
                  flag + "client-trust-cert-collection-path=" + server.certificate())
              .peer();
      Peer covey = peer(both);
      int dubboPort = dubbo.export("dubbo", Map.of());

      assertThat(shop(covey, dubboPort).name()).isEqualTo("dubbo");
      assertThat(shop(dubbo, covey.export("covey", Map.of())).name()).isEqualTo("covey");
      assertThatThrownBy(() -> shop(peer(NONE), dubboPort).name())
          .hasMessageContaining("require TLS");
    }
  }

  @Test
  void anUntrustedCertificateFailsStartUpWithTheCauseAndTheRemedyFirst() {
    int port = peer(presenting(server)).export("", Map.of());
    var reference =
        start(Covey.builder("web").ssl(trusting(client)))
            .reference(Shop.class)
            .url("dubbo://127.0.0.1:" + port)
            .parameter("connect.timeout", "30000");

    assertThatThrownBy(reference::get)
        .hasMessageFindingMatch(
            "^[^(]*certificate is not trusted[^(]*client-trust-cert-collection-path")
        .hasMessageNotContaining("Start a provider");
  }

  @Test
  void theCommandCallsAProviderWithAPrivateAuthority() {
    int port =
        peer(presenting(server).serverTrust(client.certificate())).export("guarded", Map.of());
    String call =
        "call %s name --url 127.0.0.1:%d -s timeout=30000 -s connect.timeout=30000 --tls-trust "
            .formatted(Shop.class.getName(), port);
    String key = " --tls-cert " + client.certificate() + " --tls-key " + client.key();
    var cli = new Cli("");

    assertThat(cli.run(call + server.certificate() + key).exits(0).out()).contains("\"guarded\"");
    assertThat(cli.run(call + client.certificate() + key).exits(1).out()).contains("not trusted");
    cli.run(call + "missing.crt").failsWith(2, "--tls-trust");
  }
}
