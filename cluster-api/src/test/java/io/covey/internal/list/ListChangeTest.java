package io.covey.internal.list;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ListChangeTest {
  @Property
  void changeLeadsFromOneListToTheOtherAndNamesNothingThatStays(
      @ForAll @Size(max = 8) List<@IntRange(max = 4) Integer> before,
      @ForAll @Size(max = 8) List<@IntRange(max = 4) Integer> after) {
    ListChange<Integer> change = ListChange.between(before, after);
    assertThat(change.applyTo(before)).containsExactlyInAnyOrderElementsOf(after);
    assertThat(change.added()).noneMatch(change.removed()::contains);
  }
}
