package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.dubboReads;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.echo;
import static io.covey.netty.internal.hessian.Codecs.read;
import static io.covey.netty.internal.hessian.Codecs.renamed;
import static io.covey.netty.internal.hessian.Codecs.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.netty.internal.buffer.Bytes;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the codec remembers or skips to be quick must not change what arrives. */
class ShortcutsTest {
  static class Row implements Serializable {
    int count;
    long total;
    boolean paid;
    String title;
    BigDecimal price;
    Row next;
  }

  static final class SpecialRow extends Row {
    String note = "";
  }

  @Property(tries = 300)
  void plainFieldsAgreeWithDubbo(
      @ForAll int count, @ForAll long total, @ForAll boolean paid, @ForAll String title) {
    var row = new Row();
    row.count = count;
    row.total = total;
    row.paid = paid;
    row.title = title;
    assertThat(dubboReads(write(row))).usingRecursiveComparison().isEqualTo(row);
    assertThat(read(dubboWrites(row))).usingRecursiveComparison().isEqualTo(row);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30, 31, 32, 33, 1000})
  void objectsStaySharedHoweverManyComeBetween(int count) {
    var price = new BigDecimal("19.90");
    var rows = new ArrayList<>(Stream.generate(Row::new).limit(count).toList());
    rows.forEach(row -> row.price = price);
    rows.addAll(List.copyOf(rows));
    for (Object copy : List.of(echo(rows), dubboReads(write(rows)))) {
      List<?> got = (List<?>) copy;
      for (int i = 0; i < count; i++) {
        assertThat(got.get(i)).isSameAs(got.get(count + i)).extracting("price").isEqualTo(price);
      }
      assertThat(got.stream().distinct()).hasSize(count);
    }
  }

  @Test
  void placeThatHasHeldOneClassTakesAnother() {
    var row = new Row();
    row.next = new Row();
    echo(row);
    var special = new SpecialRow();
    special.note = "gift";
    row.next = special;
    assertThat(echo(row).next).isInstanceOf(SpecialRow.class).extracting("note").isEqualTo("gift");
  }

  @Test
  void peersWithTwoVersionsOfAClassTakeTurns() {
    var row = new Row();
    row.count = 3;
    row.total = 4;
    byte[] swapped =
        renamed(renamed(renamed(write(row), "count", "xxxxx"), "total", "count"), "xxxxx", "total");
    for (int i = 0; i < 2; i++) {
      assertThat(echo(row)).extracting("count", "total").containsExactly(3, 4L);
      assertThat(read(swapped)).extracting("count", "total").containsExactly(4, 3L);
    }
  }

  @Test
  void bytesBehindABodyAreNeverRead() {
    byte[] array = write("left by another message");
    assertThatThrownBy(
            () -> Codecs.hessian("").read(new Bytes(array, 5), HessianReader::readString))
        .hasMessage("the body ends too early");
  }
}
