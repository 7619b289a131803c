package io.covey.nacos;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
  @ParameterizedTest
  @CsvSource({
    "demo.Greeter, , , providers:demo.Greeter::, providers:demo.Greeter",
    "demo.Greeter, , blue, providers:demo.Greeter::blue, providers:demo.Greeter:blue",
    "a.B$C, 1.0, , providers:a.B___C:1.0:, providers:a.B___C:1.0"
  })
  void serviceNameHasTwoSpellings(
      String service, String version, String group, String name, String legacy) {
    assertThat(Names.entry(Names.PROVIDERS, service, version, group)).isEqualTo(name);
    assertThat(Names.legacy(name)).isEqualTo(legacy);
    assertThat(List.of(name, legacy))
        .allMatch(each -> service.equals(Names.interfaceIn(each, Names.PROVIDERS)));
    assertThat(Names.interfaceIn(name, Names.CONSUMERS)).isNull();
  }
}
