package io.covey.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "zookeeper://ann:s3@host:1 | zookeeper://***@host:1",
        "redis://:s3@host:1 | redis://***@host:1",
        "Authorization: Bearer s3 was refused | Authorization: Bearer *** was refused",
        "authorization=Basic czM= | authorization=Basic ***",
        "pwd=s3&passwd=s3&apiKey=s3&api_key=s3 | pwd=***&passwd=***&apiKey=***&api_key=***",
        "token=s3, version=1.0 | token=***, version=1.0",
        "password=s,3 | password=***",
        "a basic call to host:1 by ann@example.com | a basic call to host:1 by ann@example.com"
      })
  void onlySecretsAreHidden(String text, String shown) {
    assertThat(Secrets.hide(text)).isEqualTo(shown);
  }
}
