package io.covey.netty.internal.generic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import io.covey.internal.call.GenericCall;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TranslatorTest {
  enum Colour {
    RED,
    GREEN
  }

  interface Shape {}

  record Box<T>(int size, T content) implements Shape {}

  static class Node<T> {
    public Node<T> next;
    public List<T> values = new ArrayList<>();
    private boolean isActive;
    private String secret = "kept";

    public boolean isActive() {
      return isActive;
    }

    public void setActive(boolean active) {
      isActive = active;
    }

    public void setActive(String unused) {
      throw new AssertionError("not the field's setter");
    }
  }

  record Season(Year year, MonthDay start, ZoneOffset offset) {}

  static class Remark {
    public Optional<Colour> getColour() {
      return Optional.of(Colour.RED);
    }

    public Optional<String> getText() {
      return Optional.empty();
    }
  }

  interface Store<T> {
    void put(T value);
  }

  interface Service extends Store<Box<Colour>> {
    void integer(int value);

    void single(float value);

    void calendar(Season value);

    void flag(boolean value);

    void time(LocalDateTime value);

    void big(BigInteger value);

    void colours(EnumSet<Colour> value);

    void bytes(byte[] value);

    void nested(Map<Long, List<Box<LocalDate>[]>> value);

    void node(Node<Short> value);

    void shape(Shape value);

    void anything(Object value);

    void table(Map<String, Object> value);

    void twice(int[] value);

    void twice(Node<?> value);
  }

  private final ServiceDescriptor<Service> service = ServiceDescriptor.of(Service.class);
  private final Translator translator =
      new Translator(
          service,
          new Hessian(
                  URL.valueOf("application://127.0.0.1"),
                  getClass().getClassLoader(),
                  new SpareArrays())
              .codec(service));

  private Object typed(String method, Object value, String... types) {
    var call = new GenericCall(method, types.length == 0 ? null : types, new Object[] {value});
    return translator.toTyped(call).values()[0];
  }

  @Test
  void plainValuesAreCoerced() {
    assertThat(typed("integer", "3")).isEqualTo(3);
    assertThat(typed("integer", 3.0)).isEqualTo(3);
    assertThat(typed("flag", "TRUE")).isEqualTo(true);
    assertThat(typed("flag", 0)).isEqualTo(false);
    assertThat(typed("time", "2020-01-02 03:04:05"))
        .isEqualTo(LocalDateTime.of(2020, 1, 2, 3, 4, 5));
    assertThat(typed("colours", List.of("RED"))).isEqualTo(EnumSet.of(Colour.RED));
    assertThat(typed("bytes", List.of(1, -2))).isEqualTo(new byte[] {1, -2});
  }

  @ParameterizedTest
  @CsvSource({
    "integer,3.5",
    "integer,4294967296",
    "integer,",
    "single,1e50",
    "flag,yes",
    "time,noon",
    "big,1e999999999",
    "bytes,x"
  })
  void aValueThatWouldChangeIsRefused(String method, String value) {
    assertThatThrownBy(() -> typed(method, value))
        .isInstanceOf(CodecException.class)
        .hasMessageStartingWith("argument 1: expected ");
  }

  @Test
  void typeArgumentsHoldAtAnyDepthAndThroughAParentInterface() {
    assertThat(typed("put", Map.of("content", "GREEN", "unknown", 1)))
        .isEqualTo(new Box<>(0, Colour.GREEN));
    assertThat(typed("nested", Map.of("7", Set.of(List.of(Map.of("content", "2020-01-02"))))))
        .usingRecursiveComparison()
        .isEqualTo(
            Map.of(
                7L,
                List.<Object>of((Object) new Box<?>[] {new Box<>(0, LocalDate.of(2020, 1, 2))})));
  }

  @Test
  void partsOfADateAreReadFromText() {
    assertThat(typed("calendar", Map.of("year", 2020, "start", "--03-01", "offset", "+08:00")))
        .isEqualTo(new Season(Year.of(2020), MonthDay.of(3, 1), ZoneOffset.ofHours(8)));
  }

  @Test
  void anOptionalPropertyBecomesItsContent() {
    assertThat(translator.toGeneric(Result.of(new Remark())).getValue())
        .asInstanceOf(MAP)
        .containsEntry("colour", "RED")
        .containsEntry("text", null);
  }

  @Test
  void aFailureSaysWhereAndWhatWasExpected() {
    assertThatThrownBy(() -> typed("node", Map.of("next", Map.of("values", List.of(1, 99999)))))
        .hasMessageStartingWith("argument 1.next.values.1: expected java.lang.Short");
    assertThatThrownBy(() -> typed("colours", List.of("BLUE")))
        .hasMessageContaining("[RED, GREEN]");
  }

  @Test
  void propertiesAndCyclesSurviveBothWays() {
    var map =
        new HashMap<String, Object>(
            Map.of("active", "true", "values", List.of("1"), "secret", "set"));
    map.put("next", map);

    var node = (Node<?>) typed("node", map);
    var back = (Map<?, ?>) translator.toGeneric(Result.of(node)).getValue();

    assertThat(node.next).isSameAs(node);
    assertThat(node.secret).isEqualTo("set");
    assertThat(back.get("next")).isSameAs(back);
    assertThat(List.<Object>copyOf(back.keySet()))
        .containsOnly("class", "active", "values", "next");
    assertThat(back.get("active")).isEqualTo(true);
    assertThat(back.get("values")).isEqualTo(List.of((short) 1));
  }

  @Test
  void aClassEntryMustBeAllowedAndFit() {
    Map<String, Object> box = Map.of("class", Box.class.getName(), "size", 2);

    assertThat(typed("shape", box)).isEqualTo(new Box<>(2, null));
    assertThat(typed("anything", List.of(box))).isEqualTo(List.of(new Box<>(2, null)));
    assertThatThrownBy(() -> typed("anything", Map.of("class", getClass().getName())))
        .hasMessageContainingAll(getClass().getName(), "serialize.allow");
    assertThatThrownBy(() -> typed("node", box)).hasMessageContaining("but got a map of class");
    assertThatThrownBy(() -> typed("shape", Map.of())).hasMessageContaining("no concrete class");
    assertThatThrownBy(() -> typed("anything", Map.of("class", "java.io.IOException")))
        .hasMessageContaining("but got a map");
  }

  @Test
  void inADeclaredMapAClassEntryIsData() {
    assertThat(typed("table", Map.of("class", "7b")))
        .asInstanceOf(MAP)
        .containsEntry("class", "7b");
  }

  @Test
  void overloadsAreChosenByAnySpellingOfTheirTypes() {
    assertThat(typed("twice", List.of(1), "int[]")).isEqualTo(new int[] {1});
    assertThat(typed("twice", List.of(1), "[I")).isEqualTo(new int[] {1});
    assertThat(typed("twice", Map.of(), Node.class.getCanonicalName() + "<java.lang.Long>"))
        .isInstanceOf(Node.class);
    assertThatThrownBy(() -> typed("twice", 1))
        .hasMessageContainingAll("overloaded", "[int[]] or [io.covey");
    assertThatThrownBy(() -> typed("twice", 1, "long"))
        .hasMessageContaining("does not take [long]");
  }

  @Test
  void endlessNestingFailsTheCallAlone() {
    Object deep = List.of();
    for (int i = 0; i < 100_000; i++) {
      deep = List.of(deep);
    }
    Object value = deep;

    assertThatThrownBy(() -> typed("anything", value)).hasMessageContaining("nested too deeply");
  }

  @Test
  void aDescriptorGivesTypeNames() {
    assertThat(Overloads.typeNames("J[[Ljava/lang/String;[Z"))
        .containsExactly("long", "java.lang.String[][]", "boolean[]");
    assertThatThrownBy(() -> Overloads.typeNames("Lopen")).hasMessageContaining("malformed");
  }
}
