package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.covey.interop.Invoice;
import io.covey.interop.Order;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.interop.SoldOutException;
import io.covey.rpc.GenericService;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What must hold for generic calls and generic services, whoever makes and serves them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class GenericContract {
  private final Peer consumer;
  private final Peer provider;
  private final String group;
  private Caller caller;
  private GenericService typedService;
  private GenericService genericService;
  private Shop typedCaller;

  GenericContract(Peer consumer, Peer provider, String group) {
    this.consumer = consumer;
    this.provider = provider;
    this.group = group;
  }

  @BeforeAll
  void exportAndRefer() {
    provider.export("typed", Map.of("group", group, "token", "true"));
    var generic = Map.of("group", group + "-any", "generic", "true");
    provider.export("generic", generic);
    caller = Caller.once(consumer, Map.of("group", group, "generic", "true"));
    typedService = (GenericService) caller.shop();
    genericService = (GenericService) Caller.once(consumer, generic).shop();
    typedCaller = Caller.once(consumer, Map.of("group", group + "-any")).shop();
  }

  private Object call(String method, String type, Object argument) {
    return typedService.$invoke(method, new String[] {type}, new Object[] {argument});
  }

  /** Older Dubbo cannot write the JDK's immutable collections. */
  private static Map<String, Object> map(Map<String, Object> entries) {
    return new HashMap<>(entries);
  }

  @Test
  void typeNamesChooseTheOverloadAndValuesAreCoerced() {
    assertThat(call("describe", "int", "3")).isEqualTo("int 3");
    assertThat(call("describe", "long", 3)).isEqualTo("long 3");
    assertThat(call("describe", "java.lang.String", "3")).isEqualTo("text 3");
    assertThat(call("reverse", "byte[]", new byte[] {1, 2})).isEqualTo(new byte[] {2, 1});
  }

  @Test
  void aMethodThatIsNotOverloadedNeedsNoTypeNames() {
    assertThat(typedService.$invoke("text", null, new Object[] {"hi"})).isEqualTo("hi");
    assertThat(typedService.$invoke("name", new String[0], new Object[0])).isEqualTo("typed");
  }

  @Test
  void objectsGoInAndComeBackAsMaps() {
    var line = map(Map.of("item", "tea", "quantity", "3", "price", "4.50"));
    var order = map(Map.of("id", 7, "status", "OPEN", "lines", new ArrayList<>(List.of(line))));

    assertThat(call("pay", Order.class.getName(), order))
        .asInstanceOf(MAP)
        .containsEntry("class", Order.class.getName())
        .containsEntry("id", 7L)
        .containsEntry("status", "PAID")
        .extractingByKey("lines", LIST)
        .singleElement(MAP)
        .containsEntry("class", Order.Line.class.getName())
        .containsEntry("quantity", 3)
        .containsEntry("price", new BigDecimal("4.50"));
  }

  @Test
  void datesAreTextAndAClassEntryNamesTheType() {
    var line = map(Map.of("class", Order.Line.class.getName(), "quantity", 1));
    var invoice =
        map(Map.of("due", "2020-01-02", "number", "12", "items", new ArrayList<>(List.of(line))));

    assertThat(call("amend", Invoice.class.getName(), invoice))
        .asInstanceOf(MAP)
        .containsEntry("due", "2020-01-02")
        .containsEntry("number", BigInteger.valueOf(12))
        .extractingByKey("items", LIST)
        .singleElement(MAP)
        .containsEntry("quantity", 2);
  }

  @Test
  void anExceptionIsToldByNameAndIsNotRetried() {
    assertThatThrownBy(() -> call("reserve", "java.lang.String", "tea"))
        .isInstanceOf(Peer.ToldException.class)
        .hasMessage(SoldOutException.class.getName() + ": tea is sold out");
    assertThat(typedService.$invoke("journal", new String[0], new Object[0]))
        .asInstanceOf(LIST)
        .containsOnlyOnce("tea");
  }

  @Test
  void aFutureGetsTheValueOrTheException() {
    Object[] order = {map(Map.of("id", 7))};
    assertThat(
            typedService
                .$invokeAsync("payLater", new String[] {Order.class.getName()}, order)
                .join())
        .asInstanceOf(MAP)
        .containsEntry("status", "PAID");
    assertThatThrownBy(() -> typedService.$invokeAsync("reject", null, new Object[] {"no"}).join())
        .cause()
        .isInstanceOf(Peer.ToldException.class)
        .hasMessage("java.lang.IllegalArgumentException: no");
  }

  @Test
  void attachmentsTravelBothWays() {
    caller.attach("traceId", "t-1");

    assertThat(call("attachment", "java.lang.String", "traceId")).isEqualTo("t-1");
    assertThat(caller.replyAttachments()).containsEntry("re-traceId", "t-1");
  }

  @Test
  void anUnknownMethodFailsTheCall() {
    assertThatThrownBy(() -> call("absent", "int", 1))
        .isInstanceOf(Peer.CallFailedException.class)
        .hasMessageContainingAll("no such method", "absent");
  }

  @Test
  void aGenericServiceAnswersAGenericCaller() {
    assertThat(genericService.$invoke("anything", new String[] {"int"}, new Object[] {1}))
        .isEqualTo("anything[int][1]");
  }

  @Test
  void aGenericServiceAnswersATypedCaller() {
    Order order = CallContract.order(Order.Status.OPEN);

    assertThat(typedCaller.describe(7L)).isEqualTo("describe[long][7]");
    assertThat(typedCaller.pay(order).replaces.id).isEqualTo(order.id);
    assertThat(typedCaller.payLater(order).join().replaces.id).isEqualTo(order.id);
  }

  /** Dubbo loses the message unless {@code java.lang} is opened to it. */
  @Test
  void aTypedCallerGetsTheExceptionThatAGenericServiceNames() {
    assertThatThrownBy(() -> typedCaller.reject("too late"))
        .isExactlyInstanceOf(IllegalArgumentException.class);
  }
}
