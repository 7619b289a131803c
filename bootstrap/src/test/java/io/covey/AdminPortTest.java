package io.covey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The admin port, as probes, scripts and browsers meet it. */
class AdminPortTest {
  private static final String TOKEN = "a-long-enough-secret";

  @RegisterExtension final Fleet fleet = new Fleet();

  private record Answer(int status, String headers, String body) {}

  private static Covey.Builder withAdminPort(String name) {
    return Fleet.builder(name).parameter("admin.port", "0");
  }

  private Covey registered(Covey.Builder builder) throws Exception {
    return fleet.own(
        builder.registry("zookeeper://" + fleet.zooKeeper() + "?timeout=60000").build());
  }

  private static Socket connect(Covey covey) throws IOException {
    return new Socket(
        InetAddress.getLoopbackAddress(), covey.adminAddress().orElseThrow().getPort());
  }

  /** On a bare socket, since the JDK's clients will not send the headers of a browser. */
  private static Answer send(Covey covey, String request, String... headers) throws IOException {
    try (Socket socket = connect(covey)) {
      boolean hasHost = Stream.of(headers).anyMatch(header -> header.startsWith("Host:"));
      var text =
          new StringBuilder(
              request
                  + " HTTP/1.1\r\nConnection: close\r\n"
                  + (hasHost ? "" : "Host: localhost:1\r\n"));
      Stream.of(headers).forEach(header -> text.append(header).append("\r\n"));
      socket.getOutputStream().write((text + "\r\n").getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
    }
  }

  private static JsonNode json(Covey covey, String path) throws IOException {
    return new JsonMapper().readTree(send(covey, "GET " + path).body());
  }

  @Test
  void itIsOffUnlessAskedForAndGoesWithTheApplication() throws Exception {
    assertThat(fleet.own(Fleet.builder("plain").build()).adminAddress()).isEmpty();
    Covey covey = fleet.own(withAdminPort("shop").build());
    assertThat(covey.adminAddress().orElseThrow()).hasHost("127.0.0.1");
    assertThat(send(covey, "GET /live").status()).isEqualTo(200);
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().contains("HTTP-Dispatcher"))
        .isNotEmpty()
        .allMatch(Thread::isDaemon);

    covey.close();

    assertThatThrownBy(() -> connect(covey)).isInstanceOf(ConnectException.class);
  }

  @Test
  void itIsReadyFromRegistrationUntilItStops() throws Exception {
    Covey covey = registered(withAdminPort("shop"));
    assertThat(send(covey, "GET /ready").status()).isEqualTo(503);

    ExportedService service =
        covey.service(Greeter.class, Greeter.of(name -> name)).exportUnregistered();
    assertThat(send(covey, "GET /ready").body()).contains("not ready", Greeter.class.getName());

    service.register();
    assertThat(send(covey, "GET /ready").status()).isEqualTo(200);
    assertThat(send(covey, "HEAD /ready").status()).isEqualTo(200);

    covey.stopServing();
    assertThat(send(covey, "GET /ready").status()).isEqualTo(503);
    assertThat(send(covey, "GET /live").status()).isEqualTo(200);
  }

  @Test
  void aDelayKeepsItNotReadyAndAServiceThatBelongsInNoRegistryDoesNot() throws Exception {
    Covey covey = registered(withAdminPort("shop"));
    covey.service(Runnable.class, () -> {}).parameter("register", "false").export();
    assertThat(covey.snapshot().notReadyBecause()).isEmpty();

    covey.service(Greeter.class, Greeter.of(name -> name)).delay(Duration.ofHours(1)).export();

    assertThat(covey.snapshot().notReadyBecause()).contains("delay");
  }

  @Test
  void aRegistryMustTakeTheServiceOnceButMayThenGoAway() throws Exception {
    var zooKeeper = fleet.newZooKeeper();
    zooKeeper.stop();
    Covey covey =
        fleet.own(
            withAdminPort("shop")
                .registry("zookeeper://" + zooKeeper.getConnectString() + "?check=false&file=false")
                .build());
    covey.service(Greeter.class, Greeter.of(name -> name)).export();
    assertThat(send(covey, "GET /ready").body()).contains("no registry has taken");

    zooKeeper.restart();
    Fleet.await().until(() -> send(covey, "GET /ready").status() == 200);
    zooKeeper.stop();
    Fleet.await().until(() -> !covey.snapshot().registries().get(0).connected());

    assertThat(send(covey, "GET /ready").status()).isEqualTo(200);
  }

  @Test
  void offlineTakesTheCallsAwayAndOnlineBringsThemBack() throws Exception {
    Covey covey = registered(withAdminPort("shop"));
    covey.service(Greeter.class, Greeter.of(name -> "first")).export();
    fleet.provider(name -> "second");
    Greeter greeter = fleet.reference().cluster("failfast").get();

    assertThat(send(covey, "POST /offline").status()).isEqualTo(200);
    assertThat(fleet.listed()).hasSize(1);
    assertThat(send(covey, "GET /ready").body()).contains("offline");
    Fleet.await()
        .until(
            () -> Stream.generate(() -> greeter.greet("Ann")).limit(50).allMatch("second"::equals));

    covey.service(Runnable.class, () -> {}).export();
    assertThat(covey.snapshot().services()).noneMatch(Snapshot.Service::registered);

    assertThat(send(covey, "POST /online").status()).isEqualTo(200);
    assertThat(send(covey, "POST /online").status()).isEqualTo(200);
    assertThat(fleet.listed()).hasSize(2);
    assertThat(covey.snapshot().services()).allMatch(Snapshot.Service::registered);
    assertThat(send(covey, "GET /ready").status()).isEqualTo(200);
    Fleet.await().until(() -> greeter.greet("Ann").equals("first"));
  }

  @Test
  void offlineSaysSoIfACallOutlastsTheWait() throws Exception {
    Covey covey = fleet.own(withAdminPort("shop").parameter("shutdown.wait", "0").build());
    var answer = new CompletableFuture<String>();
    URL url = covey.service(Greeter.class, Greeter.later(name -> answer)).export().urls().get(0);
    var call = fleet.direct(Greeter.class, url).get().greetLater("Ann");
    Fleet.await().until(() -> covey.snapshot().services().get(0).callsInFlight() == 1);

    assertThat(send(covey, "POST /offline").status()).isEqualTo(202);

    answer.complete("late");
    assertThat(call.join()).isEqualTo("late");
  }

  @Test
  void theStatusHasTrafficStatesAndFailedCallsButNoArgumentsOrSecrets() throws Exception {
    URL up =
        fleet.unlistedProvider(
            name -> {
              if (name.startsWith("private")) {
                throw new IllegalStateException("cannot log in with password=hunter2");
              }
              return name;
            });
    String dead = fleet.deadAddress();
    fleet.list(up.toFullString());
    fleet.list("dubbo://" + dead + "/" + Greeter.class.getName() + "?token=hunter2");
    fleet.list("dubbo://127.0.0.1:2/" + Greeter.class.getName() + "?disabled=true");
    Covey covey = registered(withAdminPort("web"));
    Greeter greeter = Fleet.reference(covey).get();
    Runnable gone = covey.reference(Runnable.class).url(dead).check(false).get();
    greeter.greet("Ann");
    assertThatThrownBy(() -> greeter.greet("private-argument")).hasMessageContaining("hunter2");
    assertThatThrownBy(gone::run).isInstanceOf(RpcException.class);

    JsonNode status = json(covey, "/status.json");

    JsonNode reference = status.at("/references/0");
    assertThat(reference.at("/traffic/calls").asInt()).isEqualTo(2);
    assertThat(reference.at("/traffic/threw").asInt()).isOne();
    assertThat(reference.at("/retriesLeft").asInt()).isEqualTo(100);
    assertThat(reference.findValuesAsText("state"))
        .containsExactly("disconnected", "excluded", "healthy");
    assertThat(reference.at("/providers/0/why").asText()).contains("cannot connect");
    assertThat(reference.at("/providers/2/traffic/calls").asInt()).isEqualTo(2);
    assertThat(status.get("failedCalls").findValuesAsText("provider"))
        .contains(dead, up.getAddress());
    assertThat(status.toString())
        .contains("password=***")
        .doesNotContain("hunter2", "private-argument");
    assertThat(json(covey, "/snapshot").at("/references/0/providers").findValuesAsText("address"))
        .containsExactlyInAnyOrder(dead, up.getAddress());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Origin: http://evil.example",
        "Origin: null",
        "Origin: http://localhost:2",
        "Sec-Fetch-Site: cross-site",
        "Sec-Fetch-Site: same-site",
        "Host: evil.example:1",
        "Host: 127.0.0.1.evil.example"
      })
  void anotherSiteCanNeitherReadNorChangeAnything(String header) throws Exception {
    Covey covey = fleet.own(withAdminPort("shop").build());
    covey.service(Runnable.class, () -> {}).export();

    for (String request : new String[] {"GET /snapshot", "GET /status.json", "POST /offline"}) {
      Answer answer = send(covey, request, header);
      assertThat(answer.status()).isEqualTo(403);
      assertThat(answer.headers()).doesNotContainIgnoringCase("Access-Control");
    }
    assertThat(send(covey, "GET /offline").status()).isEqualTo(405);
    assertThat(covey.snapshot().notReadyBecause()).isEmpty();
  }

  @Test
  void withATokenOnlyTheProbesAndTheEmptyPageAreOpen() throws Exception {
    Covey covey = registered(withAdminPort("shop").parameter("admin.token", TOKEN));
    ExportedService service =
        covey.service(Greeter.class, Greeter.of(name -> name)).exportUnregistered();

    assertThat(send(covey, "GET /ready", "Host: 192.0.2.1:1").body()).isEqualTo("not ready\n");
    assertThat(send(covey, "GET /").body()).doesNotContain("shop");
    assertThat(send(covey, "GET /snapshot").status()).isEqualTo(401);
    assertThat(send(covey, "POST /offline", "Authorization: Bearer " + TOKEN + "x").status())
        .isEqualTo(401);
    assertThat(
            send(covey, "GET /snapshot", "Host: shop.example", "Authorization: Bearer " + TOKEN)
                .body())
        .contains("shop")
        .doesNotContain(TOKEN);

    service.register();
    assertThat(fleet.listed()).singleElement().asString().doesNotContain("admin");
  }

  @Test
  void clientsThatNeverFinishTheirRequestsDoNotHoldUpAProbe() throws Exception {
    Covey covey = fleet.own(withAdminPort("shop").build());
    for (int i = 0; i < 100; i++) {
      String part = i % 2 == 0 ? "GET /li" : "GET /live HTTP/1.1\r\nContent-Length: 9\r\n\r\n";
      fleet.own(connect(covey)).getOutputStream().write(part.getBytes(UTF_8));
    }

    assertThat(send(covey, "GET /live").status()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({
    "admin.host, 0.0.0.0, admin.token",
    "admin.token, hunter2, at least 12",
    "admin.token, ${ADMIN_TOKEN}, placeholder",
    "admin.port, http, 0 to 65535"
  })
  void aBadSettingFailsStartUp(String key, String value, String words) {
    assertThatThrownBy(withAdminPort("shop").parameter(key, value)::build)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(key, words)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aPortInUseFailsStartUp() {
    int taken = fleet.own(withAdminPort("first").build()).adminAddress().orElseThrow().getPort();

    assertThatThrownBy(Fleet.builder("second").parameter("admin.port", "" + taken)::build)
        .hasMessageContainingAll("port " + taken, "another admin.port");
  }

  @Test
  void anInstanceThatServesNothingSaysSoWhenTakenOffline() throws Exception {
    assertThat(send(fleet.own(withAdminPort("web").build()), "POST /offline").body())
        .contains("serves nothing");
  }
}
