package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.GenericException;
import io.covey.rpc.GenericService;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Generic references and generic services, over real sockets. */
class GenericCallTest {
  private static final String GREETER = Greeter.class.getName();
  private static final String[] TEXT = {"java.lang.String"};

  @RegisterExtension final Fleet fleet = new Fleet();

  private Covey covey() {
    return fleet.own(Fleet.builder("generic").build());
  }

  private ReferenceBuilder<GenericService> reference(String name, URL... providers) {
    String addresses = Stream.of(providers).map(URL::getAddress).collect(Collectors.joining(";"));
    return covey().genericReference(name).url(addresses).timeout(Fleet.PATIENCE);
  }

  private URL serve(String name, GenericService implementation) {
    return covey().genericService(name, implementation).export().urls().get(0);
  }

  private static Object call(Style style, GenericService service, String method, Object... values) {
    if (style == Style.BLOCKING) {
      return service.$invoke(method, null, values);
    }
    try {
      return service.$invokeAsync(method, null, values).join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  @ParameterizedTest
  @EnumSource
  void neitherEndNeedsTheInterface(Style style) {
    URL url = serve("no.Such", (method, types, values) -> method + Arrays.toString(values));
    GenericService service = reference("no.Such", url).get();

    assertThat(call(style, service, "add", 1, "two")).isEqualTo("add[1, two]");
    assertThat(service.$invoke("none", null, null)).isEqualTo("none[]");
    assertThat(url.getParameters()).containsEntry("generic", "true").containsEntry("methods", "*");
  }

  @Test
  void settingsAndMocksGoByTheRealMethod() {
    URL url = serve("no.Such", (method, types, values) -> "served");
    GenericService service =
        reference("no.Such", url)
            .method("one", method -> method.parameter("mock", "force:return first"))
            .method("two", method -> method.parameter("mock", "force:return {a: b}"))
            .method("later", method -> method.parameter("async", "true"))
            .get();

    for (Style style : Style.values()) {
      assertThat(call(style, service, "one")).isEqualTo("first");
      assertThat(call(style, service, "two")).isEqualTo(Map.of("a", "b"));
      assertThat(call(style, service, "three")).isEqualTo("served");
    }
    assertThat(service.$invoke("later", null, null)).isNull();
  }

  @Test
  void consistentHashingGoesByTheRealArgument() {
    URL first = serve("no.Such", (method, types, values) -> "first");
    URL second = serve("no.Such", (method, types, values) -> "second");
    GenericService service =
        reference("no.Such", first, second).parameter("loadbalance", "consistenthash").get();
    Supplier<List<Object>> owners =
        () ->
            IntStream.range(0, 64)
                .mapToObj(key -> call(Style.BLOCKING, service, "get", key))
                .toList();

    Fleet.await()
        .untilAsserted(
            () -> assertThat(owners.get()).contains("first", "second").isEqualTo(owners.get()));
  }

  @Test
  void otherStylesAreRefused() {
    URL url = serve("no.Such", (method, types, values) -> "served");
    assertThatThrownBy(() -> reference("no.Such", url).parameter("generic", "gson").get())
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("generic", "gson", "not supported");

    GenericService service = reference("no.Such", url).get();
    RpcContext.getClientAttachment().setAttachment("generic", "bean");
    assertThatThrownBy(() -> service.$invoke("get", null, null))
        .isInstanceOf(RpcException.class)
        .hasMessageContainingAll("bean", "not supported");
  }

  @Test
  void badInputIsNamed() {
    GenericService service = reference(GREETER, fleet.unlistedProvider(name -> name)).get();

    assertThatThrownBy(() -> service.$invoke("greet", TEXT, null))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("1 parameter types but 0 arguments");
    assertThatThrownBy(() -> service.$invoke(null, null, null))
        .hasMessageContaining("name of a method");
    assertThatThrownBy(() -> covey().genericReference("a b"))
        .isInstanceOf(ConfigurationException.class);
    assertThatThrownBy(() -> covey().genericReference(GREETER).parameter("scope", "local").get())
        .hasMessageContainingAll("scope", "local", "generic");
  }

  @ParameterizedTest
  @EnumSource
  void anOrdinaryServiceAnswers(Style style) {
    GenericService service = reference(GREETER, fleet.unlistedProvider(name -> "hi " + name)).get();

    assertThat(call(style, service, "greet", "Ann")).isEqualTo("hi Ann");
    assertThat(call(style, service, "greetLater", 7)).isEqualTo("hi 7");
    var unknown = catchThrowableOfType(RpcException.class, () -> call(style, service, "great"));
    assertThat(unknown).hasMessageContaining("expected one of greet, greetLater");
    assertThat(unknown.getKind()).isEqualTo(FailureKind.FUTILE);
  }

  @ParameterizedTest
  @EnumSource
  void anExceptionAndItsCauseAreToldByName(Style style) {
    URL url =
        fleet.unlistedProvider(
            name -> {
              throw new IllegalStateException(name, new IOException("disk"));
            });
    GenericService service = reference(GREETER, url).get();

    var told =
        catchThrowableOfType(GenericException.class, () -> call(style, service, "greet", "no"));

    assertThat(told.getExceptionClass()).isEqualTo("java.lang.IllegalStateException");
    assertThat(told.getExceptionMessage()).isEqualTo("no");
    assertThat(told).hasRootCauseMessage("java.io.IOException: disk");
  }

  @Test
  void theProviderSeesTheRealMethodAndChecksTheToken() {
    Greeter greeter = Greeter.of(name -> RpcContext.getServiceContext().getMethodName());
    URL url = covey().service(Greeter.class, greeter).token("secret").export().urls().get(0);

    assertThat(
            call(
                Style.BLOCKING,
                reference(GREETER, url).parameter("token", "secret").get(),
                "greet",
                ""))
        .isEqualTo("greet");
    assertThatThrownBy(() -> call(Style.BLOCKING, reference(GREETER, url).get(), "absent"))
        .hasMessageContaining("token")
        .hasMessageNotContaining("greetLater");
  }

  @ParameterizedTest
  @EnumSource
  void aGenericServiceAnswersTypedCallersWhetherOrNotTheyKnowWhatItIs(Style style) {
    URL url = serve(GREETER, (method, types, values) -> types[0] + " " + values[0]);

    for (String address : List.of(url.getAddress(), url.getAddress() + "?generic=true")) {
      assertThat(style.greet(Fleet.reference(covey()).url(address).get(), "Ann"))
          .isEqualTo("java.lang.String Ann");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aTypedCallerGetsTheExceptionThatAGenericServiceNamesIfItIsAllowed(Style style) {
    URL url =
        serve(
            GREETER,
            (method, types, values) -> {
              throw new GenericException((String) values[0], "why");
            });
    Greeter greeter = Fleet.reference(covey()).url(url.getAddress() + "?generic=true").get();

    assertThatThrownBy(() -> style.greet(greeter, "java.lang.IllegalStateException"))
        .isExactlyInstanceOf(IllegalStateException.class)
        .hasMessage("why");
    assertThatThrownBy(() -> style.greet(greeter, "no.Such"))
        .isExactlyInstanceOf(GenericException.class)
        .hasMessage("no.Such: why");
  }
}
