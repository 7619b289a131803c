package io.covey.internal.reflect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Mocks and generic calls fill the same class differently, and users rely on both ways. */
class BeanTypeTest {
  static class Person {
    String name = "nobody";
    transient String note = "none";

    public void setName(String name) {
      this.name = "set " + name;
    }
  }

  static final class Badge {
    String label;

    Badge(String label) {
      this.label = label;
    }
  }

  record Pair(String text, int count) {}

  private static Object build(BeanType type, String... given) throws ReflectiveOperationException {
    return type.build(List.of(given), (name, declared) -> "x", created -> {});
  }

  @Test
  void byFieldsRunsNoSetterAndFillsTransientFields() throws Exception {
    var person = (Person) build(BeanType.byFields(Person.class), "name", "note", "unknown");

    assertThat(List.of(person.name, person.note)).containsExactly("x", "x");
  }

  @Test
  void byAccessorsPrefersTheSetterAndSkipsTransientFields() throws Exception {
    var person = (Person) build(BeanType.byAccessors(Person.class), "name", "note", "unknown");

    assertThat(List.of(person.name, person.note)).containsExactly("set x", "none");
  }

  @Test
  void onlyByAccessorsCallsAConstructorWithParameters() throws Exception {
    assertThat(((Badge) build(BeanType.byAccessors(Badge.class), "label")).label).isEqualTo("x");
    assertThatThrownBy(() -> build(BeanType.byFields(Badge.class), "label"))
        .isInstanceOf(NoSuchMethodException.class);
  }

  @Test
  void aRecordComponentThatIsNotGivenIsZero() throws Exception {
    assertThat(build(BeanType.byFields(Pair.class), "text")).isEqualTo(new Pair("x", 0));
    assertThat(build(BeanType.byAccessors(Pair.class), "text")).isEqualTo(new Pair("x", 0));
  }
}
