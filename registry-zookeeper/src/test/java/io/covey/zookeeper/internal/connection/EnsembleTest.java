package io.covey.zookeeper.internal.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class EnsembleTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          zk1                                   | zk1:2181
          zk1:2182?backup=zk2, zk3:2183,zk1:2182 | zk1:2182,zk2:2181,zk3:2183
          [::1]?backup=[::2],[::3]:2183         | [::1]:2181,[::2]:2181,[::3]:2183
          """)
  void serverWithoutAPortGets2181(String address, String connectString) {
    assertThat(ensemble(address).connectString()).isEqualTo(connectString);
  }

  @Test
  void defaultsAreACheckOfFiveSecondsAndASessionOfAMinute() {
    assertThat(ensemble("zk"))
        .returns(true, Ensemble::check)
        .returns(Duration.ofSeconds(5), Ensemble::timeout)
        .returns(Duration.ofMinutes(1), Ensemble::session)
        .returns(null, Ensemble::login);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ann:se:s@me@zk",
        "zk?username=ann&password=se:s@me",
        "ann@zk?password=se:s@me",
        "ann:se:s@me@zk?username=bob&password=other"
      })
  void loginComesFromTheAddressOrElseTheParameters(String address) {
    Ensemble ensemble = ensemble(address);

    assertThat(ensemble.login().user() + ":" + ensemble.login().password())
        .isEqualTo("ann:se:s@me");
    assertThat(ensemble + " " + ensemble.login()).doesNotContain("s@me");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          timeout=soon          | registry timeout is "soon"; expected a whole number
          session=0             | registry session is "0"; expected a whole number
          check=yes             | registry check is "yes"; expected true or false
          backup=zk2:x          | registry backup is "zk2:x"; expected host or host:port
          backup=zk2:70000      | registry backup is "zk2:70000"
          backup=::1            | IPv6 address in brackets
          backup=ann:sesame@zk2 | registry backup is "***@zk2"
          password=sesame       | a password but no username
          """)
  void badSettingIsNamed(String setting, String message) {
    assertThatThrownBy(() -> ensemble("zk?" + setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("sesame");
  }

  private static Ensemble ensemble(String address) {
    return Ensemble.of(URL.valueOf("zookeeper://" + address));
  }
}
