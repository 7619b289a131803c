package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.dubboReads;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.echo;
import static io.covey.netty.internal.hessian.Codecs.hex;
import static io.covey.netty.internal.hessian.Codecs.read;
import static io.covey.netty.internal.hessian.Codecs.renamed;
import static io.covey.netty.internal.hessian.Codecs.write;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.Serializable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"UnusedVariable", "UnusedMethod", "HidingField"})
class ObjectsTest {
  static class Parent implements Serializable {
    String name;
  }

  static final class Child extends Parent {
    String name;
  }

  static final class Version1 implements Serializable {
    Object dropped;
    Object kept;
  }

  static final class Version2 implements Serializable {
    Object kept = "initial";
    String added = "initial";
    transient int cache = 7;

    void setCache(int cache) {
      this.cache = cache;
    }
  }

  static final class Member implements Serializable {
    final Set<Member> friends = new HashSet<>();
    final String id;

    Member(String id) {
      this.id = requireNonNull(id);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Member member && id.equals(member.id);
    }

    @Override
    public int hashCode() {
      return id.hashCode();
    }
  }

  record Holder(List<Object> items) implements Serializable {}

  record Positive(int number) implements Serializable {
    Positive {
      if (number <= 0) {
        throw new IllegalArgumentException("not positive");
      }
    }
  }

  record Token(String text) implements Serializable {}

  static final class Replaced implements Serializable {
    private Object writeReplace() {
      return new Token("instead");
    }
  }

  @SuppressWarnings("OverrideThrowableToString")
  static final class Awkward extends RuntimeException {
    final int code;

    Awkward(Integer code, String reason, Throwable cause) {
      super(reason.strip(), requireNonNull(cause));
      this.code = code;
    }

    @Override
    public String getMessage() {
      return code + ": " + super.getMessage();
    }
  }

  @Test
  void shadowedFieldsKeepBothValues() {
    var child = new Child();
    child.name = "child";
    ((Parent) child).name = "parent";
    for (Object seen : List.of(echo(child), read(dubboWrites(child)))) {
      assertThat(((Child) seen).name).isEqualTo("child");
      assertThat(((Parent) seen).name).isEqualTo("parent");
    }
    assertThat(((Child) dubboReads(write(child))).name).isEqualTo("child");
  }

  @Test
  void unknownFieldsAreSkippedAndMissingOnesKeepTheirInitialValues() {
    var old = new Version1();
    old.dropped = List.of(new Child());
    var seen = (Version2) read(renamed(dubboWrites(old), "Version1", "Version2"));
    assertThat(seen.kept).isNull();
    assertThat(seen.added).isEqualTo("initial");
    assertThat(seen.cache).isEqualTo(7);
  }

  @Test
  void unknownClassInASkippedFieldMattersOnlyIfItIsReferredTo() {
    var old = new Version1();
    var shared = new Token("shared");
    old.dropped = List.of(new Holder(List.of(shared)));
    Supplier<Object> received =
        () -> read(renamed(renamed(write(old), "Version1", "Version2"), "Holder", "Absent"));
    old.kept = shared;
    assertThat(((Version2) received.get()).kept).isEqualTo(shared);
    old.kept = old.dropped;
    assertThatThrownBy(received::get).hasMessageContainingAll("Absent", "Version2.kept");
  }

  @Test
  void setInACycleFindsItsMembers() {
    var ann = new Member("Ann");
    var bob = new Member("Bob");
    ann.friends.add(bob);
    bob.friends.add(ann);
    for (Object each : List.of(echo(ann), read(dubboWrites(ann)))) {
      Member seenBob = ((Member) each).friends.iterator().next();
      assertThat(seenBob.friends.contains(ann)).isTrue();
      assertThat(seenBob.friends).singleElement().isSameAs(each);
    }
  }

  @Test
  void recordMayBeInACycle() {
    var holder = new Holder(new ArrayList<>());
    var bean = new Version1();
    bean.kept = holder;
    Collections.addAll(holder.items, "first", holder, bean);
    Holder seen = echo(holder);
    assertThat(seen.items.get(0)).isEqualTo("first");
    assertThat(seen.items.get(1) == seen && ((Version1) seen.items.get(2)).kept == seen).isTrue();
  }

  @Test
  void recordThatRejectsItsPartsIsNamed() {
    byte[] bytes = renamed(write(new Positive(1)), "number", "absent");
    assertThatThrownBy(() -> read(bytes)).hasMessageContainingAll("Positive", "not positive");
  }

  @Test
  void unknownEnumConstantIsNamed() {
    byte[] bytes = renamed(write(TimeUnit.DAYS), "DAYS", "EONS");
    assertThatThrownBy(() -> read(bytes)).hasMessageContainingAll("TimeUnit", "EONS");
  }

  @Test
  void replacementIsSentOnceForASharedObject() {
    var replaced = new Replaced();
    var seen = (List<?>) read(write(List.of(replaced, replaced)));
    assertThat(seen.get(0)).isEqualTo(new Token("instead")).isSameAs(seen.get(1));
  }

  @Test
  void exceptionWithAnAwkwardConstructorKeepsEverything() {
    var thrown = new Awkward(7, "late", new SQLException("locked", "40001", 12));
    thrown.addSuppressed(new IllegalStateException("also"));
    for (Object each :
        List.of(echo(thrown), read(dubboWrites(thrown)), dubboReads(write(thrown)))) {
      var seen = (Awkward) each;
      assertThat(seen).hasMessage("7: late").hasSuppressedException(thrown.getSuppressed()[0]);
      assertThat(seen.getStackTrace()).isEqualTo(thrown.getStackTrace());
      assertThat(((SQLException) seen.getCause()).getSQLState()).isEqualTo("40001");
      assertThat(seen.getCause()).hasNoCause();
    }
  }

  @Test
  void nullPointerExceptionKeepsTheMessageOfTheJvm() {
    var thrown =
        catchThrowableOfType(NullPointerException.class, () -> new Child().name.chars().close());
    assertThat(echo(thrown)).hasMessageContaining("name").hasMessage(thrown.getMessage());
  }

  @Test
  void nestingIsLimitedOnBothSides() {
    Object nested = null;
    for (int i = 0; i < HessianReader.MAX_DEPTH; i++) {
      var outer = new Version1();
      outer.kept = nested;
      nested = outer;
    }
    Object deepest = nested;
    assertThat(echo(deepest)).isInstanceOf(Version1.class);
    assertThatThrownBy(() -> write(List.of(deepest))).hasMessageContaining("limit is 500");
    assertThatThrownBy(() -> read(hex("79".repeat(501) + "4e")))
        .hasMessageContaining("limit is 500");
  }

  @Test
  void nestedLengthsTogetherCannotExceedTheBody() {
    byte[] arrays = hex("56 07 5b6f626a656374 cbe8" + "56 90 cbe8".repeat(300));
    assertThatThrownBy(() -> read(arrays))
        .hasMessageContaining("1000 elements, more than the body");
  }
}
