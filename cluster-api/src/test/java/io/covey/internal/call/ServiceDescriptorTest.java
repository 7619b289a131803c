package io.covey.internal.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

final class ServiceDescriptorTest {
  private final ServiceDescriptor<Orders> orders = ServiceDescriptor.of(Orders.class);

  interface Source {
    Object newest();

    void clear();
  }

  interface Orders extends Source {
    @Override
    String newest();

    List<String> find(long id, String[] fields);

    CompletableFuture<List<String>> find(String customer);

    CompletionStage<Integer> count();

    static String none() {
      return "none";
    }
  }

  @Test
  void listsInheritedButNotStaticMethodsByName() {
    assertThat(orders.methodNames()).containsExactly("clear", "count", "find", "newest");
  }

  @Test
  void overloadIsFoundByItsDescriptorOnTheWire() {
    assertThat(orders.find("find", "J[Ljava/lang/String;")).hasToString("find(long, String[])");
    assertThat(orders.find("find", "Ljava/lang/String;")).hasToString("find(String)");
    assertThat(orders.find("find", "I")).isNull();
    assertThat(orders.find("none", "")).isNull();
  }

  @Test
  void everyServiceEchoes() {
    assertThat(orders.find("$echo", "Ljava/lang/Object;")).isSameAs(MethodDescriptor.ECHO);
  }

  @Test
  void narrowedReturnTypeWins() {
    assertThat(orders.find("newest", "").resultType()).isEqualTo(String.class);
  }

  @Test
  void resultOfAFutureIsWhatItHolds() {
    MethodDescriptor blocking = orders.find("find", "J[Ljava/lang/String;");

    assertThat(blocking.returnsFuture()).isFalse();
    assertThat(orders.find("find", "Ljava/lang/String;"))
        .returns(true, MethodDescriptor::returnsFuture)
        .returns(blocking.resultType(), MethodDescriptor::resultType);
    assertThat(orders.find("count", ""))
        .returns(true, MethodDescriptor::returnsFuture)
        .returns(Integer.class, MethodDescriptor::resultType);
  }

  @Test
  void nameOnTheWireMayDifferFromTheInterfaces() {
    assertThat(orders.name()).isEqualTo(Orders.class.getName());
    assertThat(ServiceDescriptor.named("shop.Orders", Orders.class).name())
        .isEqualTo("shop.Orders");
  }

  @Test
  void classIsRefused() {
    assertThatThrownBy(() -> ServiceDescriptor.of(String.class))
        .isInstanceOf(ConfigurationException.class)
        .hasMessage("interface is \"java.lang.String\"; expected an interface");
  }
}
