package io.covey.registry.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ServiceMatcherTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                 | ''                 | true
          ''                 | group=g1           | false
          ''                 | version=0.0.0      | false
          ''                 | group=*            | false
          ''                 | interface=a.Other  | false
          ''                 | interface=*        | true
          group=g1&version=1 | group=g1&version=1 | true
          group=g1&version=1 | group=g1&version=2 | false
          group=g1           | ''                 | false
          group=g1,g2        | group=g2           | true
          group=g1,g2        | group=g1,g2        | true
          group=g1,g2        | group=g            | false
          group=g1,g2        | ''                 | false
          group=*            | group=g1           | true
          group=*            | ''                 | true
          version=*          | version=1          | true
          version=*          | ''                 | true
          version=1,2        | version=1          | false
          """)
  void matchesAsDubboDoes(String asked, String offered, boolean matches) {
    var matcher = new ServiceMatcher(URL.valueOf("consumer://127.0.0.1/demo.Greeter?" + asked));

    assertThat(matcher.matches(URL.valueOf("dubbo://127.0.0.1:1/demo.Greeter?" + offered)))
        .isEqualTo(matches);
  }
}
