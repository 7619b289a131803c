package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ExportThenReferTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  @Test
  void aReferenceFindsWhatWasExportedAMomentAgoThoughItsInterfaceIsWatchedAlready()
      throws Exception {
    Covey covey = fleet.start("both");
    for (int i = 0; i < 20; i++) {
      String group = "group-" + i;
      covey.service(Greeter.class, Greeter.of(name -> group)).group(group).export();

      Greeter greeter =
          covey
              .reference(Greeter.class)
              .group(group)
              .parameter("scope", "remote")
              .timeout(Fleet.PATIENCE)
              .get();

      assertThat(greeter.greet("Ann")).isEqualTo(group);
    }
  }
}
