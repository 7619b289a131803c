package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.covey.interop.Invoice;
import io.covey.interop.Order;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.interop.ShopClosedException;
import io.covey.interop.SoldOutException;
import io.covey.rpc.EchoService;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold between any consumer and any provider that share a registry. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class CallContract {
  private final Peer consumer;
  private final Peer provider;
  private final String group;
  private int tokenPort;
  private Caller caller;
  private Shop shop;

  /** The group keeps this provider's services apart from the others in the registry. */
  CallContract(Peer consumer, Peer provider, String group) {
    this.consumer = consumer;
    this.provider = provider;
    this.group = group;
  }

  @BeforeAll
  void exportAndRefer() {
    provider.export("plain", Map.of("group", group));
    provider.export("second", Map.of("group", group, "version", "2.0"));
    provider.export("blue", Map.of("group", group + "-blue", "version", "2.0"));
    provider.export("ungrouped " + group, Map.of("version", group));
    tokenPort = provider.export("guarded", Map.of("group", group + "-token", "token", "true"));
    caller = refer(Map.of("group", group, "post.return", "false"));
    shop = caller.shop();
  }

  private Caller refer(Map<String, String> settings) {
    return Caller.once(consumer, settings);
  }

  @ParameterizedTest
  @NullAndEmptySource
  @ValueSource(strings = {"plain", "grüße, 你好, 🐦"})
  void stringsArriveUnchanged(String text) {
    assertThat(shop.text(text)).isEqualTo(text);
  }

  @Test
  void aStringOfManyChunksArrivesUnchanged() {
    String text = "a🐦你".repeat(50_000);

    assertThat(shop.text(text)).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15, 1024, 1 << 20})
  void bytesArriveUnchanged(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);

    assertThat(shop.reverse(shop.reverse(bytes))).isEqualTo(bytes);
    assertThat(shop.reverse(new byte[] {1, -2, 3})).containsExactly(3, -2, 1);
  }

  @Test
  void nestedObjectsKeepTheirValuesAndSharedParts() {
    Order paid = shop.pay(order(Order.Status.OPEN));

    assertThat(paid).usingRecursiveComparison().isEqualTo(order(Order.Status.PAID));
    assertThat(paid.gifts.get("Ann")).isSameAs(paid.lines.get(0));
  }

  @Test
  void timesBigNumbersEnumsAndTypeArgumentsArriveUnchanged() {
    assertThat(shop.amend(invoice(1)))
        .usingRecursiveComparison()
        .withStrictTypeChecking()
        .isEqualTo(invoice(2));
  }

  @Test
  void overloadsAreToldApart() {
    assertThat(shop.describe(7)).isEqualTo("int 7");
    assertThat(shop.describe(7L)).isEqualTo("long 7");
    assertThat(shop.describe("7")).isEqualTo("text 7");
    assertThat(shop.describe((byte) -1, (short) 2, 'c', 0.5f, 2.25, true, new int[][] {{1}, {}}))
        .isEqualTo("[-1, 2, c, 0.5, 2.25, true, [[1], []]]");
  }

  @Test
  void aCheckedExceptionKeepsItsFieldsAndIsNotRetried() {
    var thrown = catchThrowableOfType(SoldOutException.class, () -> shop.reserve("tea"));

    assertThat(thrown).hasMessage("tea is sold out");
    assertThat(thrown.item()).isEqualTo("tea");
    assertThat(shop.journal()).containsOnlyOnce("tea");
  }

  @Test
  void anUncheckedExceptionKeepsItsCauseAndStackAndIsNotRetried() {
    assertThatThrownBy(() -> shop.reject("too late"))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessage("too late")
        .hasStackTraceContaining("ShopService.reject")
        .hasRootCauseExactlyInstanceOf(IllegalStateException.class)
        .hasRootCauseMessage("the cause");
    assertThat(shop.journal()).containsOnlyOnce("too late");
  }

  @Test
  void anUncheckedExceptionFromTheInterfacesPackageArrivesAsItself() {
    var thrown = catchThrowableOfType(ShopClosedException.class, () -> shop.reject("closed"));
    assertThat(thrown.reason()).isEqualTo(ShopClosedException.Reason.HOLIDAY);
  }

  @Test
  void anExceptionOutsideTheApiArrivesAsTextAndIsNotRetried() {
    assertThatThrownBy(() -> shop.crash("broken"))
        .isExactlyInstanceOf(RuntimeException.class)
        .hasMessageContainingAll("PrivateException", "broken");
    assertThat(shop.journal()).containsOnlyOnce("broken");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExceptionThatDubbo3RefusesIsNamedAndNotRetried(boolean asCause) {
    String reason = "declined " + asCause;

    assertThatThrownBy(() -> shop.decline(reason, asCause))
        .hasStackTraceContaining("UnsupportedOperationException");
    assertThat(shop.journal()).containsOnlyOnce(reason);
  }

  /** Dubbo 3.2 gives this reason in fastjson2. */
  @Test
  void aProviderSaysThatItLacksTheService() {
    Shop absent = refer(Map.of("group", "absent", "url", "dubbo://127.0.0.1:" + tokenPort)).shop();

    assertThatThrownBy(absent::name)
        .isInstanceOf(Peer.CallFailedException.class)
        .message()
        .containsPattern("Not found exported service: absent/|absent/\\S+ is not exported");
  }

  @Test
  void aFutureGetsTheValue() {
    assertThat(shop.payLater(order(Order.Status.OPEN)).join())
        .usingRecursiveComparison()
        .isEqualTo(order(Order.Status.PAID));
  }

  @Test
  void aFutureGetsTheExceptionAndIsNotRetried() {
    assertThatThrownBy(() -> shop.rejectLater("no funds").join())
        .cause()
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessage("no funds");
    assertThat(shop.journal()).containsOnlyOnce("no funds");
  }

  @Test
  void groupAndVersionChooseTheService() {
    assertThat(shop.name()).isEqualTo("plain");
    assertThat(refer(Map.of("group", group, "version", "2.0")).shop().name()).isEqualTo("second");
    assertThat(refer(Map.of("group", group + "-blue", "version", "*")).shop().name())
        .isEqualTo("blue");
    assertThat(refer(Map.of("version", group)).shop().name()).isEqualTo("ungrouped " + group);
  }

  @Test
  void attachmentsTravelBothWaysForOneCall() {
    assertThat(caller.attach("traceId", "t-1").shop().attachment("traceId")).isEqualTo("t-1");
    assertThat(caller.replyAttachments()).containsEntry("re-traceId", "t-1");

    assertThat(shop.attachment("traceId")).isNull();
  }

  @Test
  void onlyACallerThatReadTheRegistryHasTheToken() {
    assertThat(refer(Map.of("group", group + "-token")).shop().name()).isEqualTo("guarded");

    Shop direct =
        refer(Map.of("group", group + "-token", "url", "dubbo://127.0.0.1:" + tokenPort)).shop();
    assertThatThrownBy(direct::name)
        .isInstanceOf(Peer.CallFailedException.class)
        .message()
        .containsPattern("(?i)(invalid|wrong|missing) token|token is");
  }

  @Test
  void everyServiceEchoes() {
    assertThat(((EchoService) shop).$echo("ping")).isEqualTo("ping");
  }

  @Test
  void aOneWayCallRunsAndHearsNothingBack() {
    shop.post("postcard");

    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(shop.journal()).containsOnlyOnce("postcard"));
  }

  private static Invoice<Order.Line> invoice(int quantity) {
    var invoice = new Invoice<Order.Line>();
    invoice.due = LocalDate.parse("2024-02-29");
    invoice.closes = LocalTime.parse("23:59:59.999999999");
    invoice.printed = LocalDateTime.parse("1969-12-31T01:02:03.004");
    invoice.sent = Instant.parse("2024-03-01T00:00:00.000000001Z");
    invoice.seen = OffsetDateTime.parse("2024-03-01T05:45+05:45");
    invoice.paid = ZonedDateTime.parse("2024-03-01T08:00+08:00[Asia/Shanghai]");
    invoice.took = Duration.ofNanos(-1);
    invoice.term = Period.of(1, 2, 3);
    invoice.number = BigInteger.TEN.pow(40).negate();
    invoice.total = new BigDecimal("12345678901234567890.1200");
    invoice.items.add(new Order.Line());
    invoice.items.get(0).quantity = (short) quantity;
    invoice.orders.put(Order.Status.PAID, new ArrayList<>(List.of(1L, Long.MIN_VALUE)));
    return invoice;
  }

  static Order order(Order.Status status) {
    var line = new Order.Line();
    line.item = "tea";
    line.quantity = 3;
    line.price = new BigDecimal("4.50");
    var order = new Order();
    order.id = Long.MAX_VALUE;
    order.status = status;
    order.replaces = new Order();
    order.lines.add(line);
    order.gifts.put("Ann", line);
    return order;
  }
}
