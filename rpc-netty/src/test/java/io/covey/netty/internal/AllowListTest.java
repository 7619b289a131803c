package io.covey.netty.internal;

import static io.covey.rpc.FailureKind.FUTILE;
import static io.covey.rpc.RpcException.NETWORK_EXCEPTION;
import static io.covey.rpc.RpcException.SERIALIZATION_EXCEPTION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.netty.internal.Shop.Stranger;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllowListTest extends Wire {
  private static final String NAME = Stranger.class.getName();
  private static final Stranger EVE = new Stranger("Eve");

  @Test
  @SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
  void jdkValuesNeedNoSetting() {
    var shop = serve(Wire::echo);
    var noon = LocalDateTime.of(2020, 1, 2, 12, 0);
    for (Object value :
        List.of(
            "\u4f60\ud83d\ude00",
            new BigInteger("123456789012345678901234567890"),
            UUID.randomUUID(),
            new java.util.Date(5),
            new java.sql.Timestamp(5),
            new java.util.GregorianCalendar(2020, 1, 2),
            noon,
            noon.atZone(ZoneId.of("Asia/Shanghai")),
            Duration.ofSeconds(1),
            Locale.CHINA,
            java.net.URI.create("urn:a"),
            java.util.Currency.getInstance("EUR"),
            BitSet.valueOf(new long[] {5}),
            TimeUnit.DAYS,
            EnumSet.of(Shop.State.PAID),
            Map.of(1, Set.of(2L)),
            Collections.unmodifiableList(new java.util.LinkedList<>(List.of(1))),
            Collections.emptyMap(),
            new ConcurrentHashMap<>(Map.of("a", 1)),
            IntStream.range(0, 50).boxed().toList(),
            new Shop.State[][] {{Shop.State.NEW}},
            new Long[] {1L},
            String.class)) {
      assertThat(shop.invoke(call("any", value)).getValue()).isEqualTo(value);
    }
  }

  @Test
  void consumerDoesNotSendAnUnlistedClass() {
    var shop = serve(Wire::echo);
    for (Invocation call : List.of(call("any", EVE), call("hi", "").withAttachment("who", EVE))) {
      assertFails(shop.invokeAsync(call), SERIALIZATION_EXCEPTION, FUTILE, NAME, "serialize.allow");
    }
  }

  @Test
  void providerRefusesAnUnlistedClassWhereverItIs() {
    consumer = protocol("serialize.check.status=disable");
    var shop = serve(Wire::echo);
    for (Invocation call :
        List.of(
            call("any", EVE),
            call("any", Map.of("deep", List.of(EVE))),
            call("any", (Object) new Stranger[0]),
            call("any", Stranger.class),
            call("place", EVE),
            call("hi", "").withAttachment("who", EVE))) {
      assertFails(shop.invokeAsync(call), NETWORK_EXCEPTION, FUTILE, NAME, "serialize.allow");
    }
  }

  @Test
  void providerDoesNotSendAnUnlistedResult() {
    var reply = serve(call -> Result.of(EVE)).invokeAsync(call("any", 1));
    assertFails(reply, NETWORK_EXCEPTION, FUTILE, "50", NAME, "serialize.allow");
  }

  @Test
  void consumerRefusesAnUnlistedResult() {
    provider = protocol("serialize.allow=io.covey.");
    var reply = serve(call -> Result.of(List.of(EVE))).invokeAsync(call("any", 1));
    assertFails(reply, SERIALIZATION_EXCEPTION, FUTILE, NAME, "serialize.allow");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "serialize.allow=a.b, io.covey.netty.",
        "serialize.check.status=WARN",
        "serialize.check.status=DISABLE"
      })
  void settingsAdmitAClass(String setting) {
    consumer = protocol(setting);
    provider = protocol(setting);
    assertThat(serve(Wire::echo).invoke(call("any", EVE)).getValue()).isEqualTo(EVE);
  }

  @Test
  void classPathResourceAdmitsAClass(@TempDir Path folder) throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("security")).resolve("serialize.allowlist"),
        "\ufeff# ours\r\n\r\n  io.covey.netty.  \r\n");
    var roots = new java.net.URL[] {folder.toUri().toURL()};
    var loader = closing(new URLClassLoader(roots, getClass().getClassLoader()));
    consumer = provider = closing(new DubboProtocol(url(0, ""), callbacks, loader));
    assertThat(serve(Wire::echo).invoke(call("any", EVE)).getValue()).isEqualTo(EVE);
  }

  @ParameterizedTest
  @CsvSource({"gone.Type, not on the class path", "javax.naming.Reference, dangerous"})
  void withoutChecksAClassStillNeverBecomesAMap(String name, String reason) throws IOException {
    byte[] object = Peer.join(Peer.join(new byte[] {'C'}, Peer.hessian(name, 0)), Peer.hex("60"));
    var codec = protocol("serialize.check.status=DISABLE").codec(SHOP);
    assertThatThrownBy(() -> codec.decode(call("any", 1).method(), object))
        .isInstanceOf(RpcException.class)
        .hasMessageContainingAll(name, reason);
  }

  @Test
  void classThatIsNotSerializableIsNamed() {
    consumer = protocol("serialize.check.status=DISABLE");
    var reply = serve(Wire::echo).invokeAsync(call("any", Optional.of(1)));
    assertFails(reply, SERIALIZATION_EXCEPTION, FUTILE, "java.util.Optional", "Serializable");
  }

  @ParameterizedTest
  @CsvSource({
    "serialize.check.status=LAX, 'STRICT, WARN or DISABLE'",
    "serialize.allow=com.example.*, start of a class name",
    "iothreads=0, 1 or more"
  })
  void badApplicationSettingFailsAtOnce(String setting, String expected) {
    assertThatThrownBy(() -> protocol(setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(setting.substring(0, setting.indexOf('=')), expected);
  }
}
