package io.covey.nacos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.URL;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ListedTest {
  @Test
  void methodsAreLeftOutOnlyIfTheyDoNotFit() {
    URL url = URL.valueOf("dubbo://127.0.0.1:1/demo.Greeter?timeout=5");
    URL small = url.withParameter("methods", "hi,ho");

    assertThat(Listed.ofEntry(small).toEntry()).isEqualTo(small);
    assertThat(Listed.ofEntry(url.withParameter("methods", "m".repeat(1000))).toEntry())
        .isEqualTo(url);
  }

  @Test
  void itemThatSomethingElseHasRegisteredIsNoEntry() {
    var item = new Listed("127.0.0.1", 8080, Map.of("preserved.register.source", "SPRING_CLOUD"));

    assertThatThrownBy(item::toEntry).hasMessageContaining("no protocol and path");
  }
}
