package io.covey.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class URLTest {
  @Test
  void parsesEveryPart() {
    URL url = URL.valueOf(" dubbo://ann:p@ss@host:20880/a/b.C?version=1&group=g&rule=x=y?z@/ ");

    assertThat(url.getProtocol()).isEqualTo("dubbo");
    assertThat(url.getUserInfo()).isEqualTo("ann:p@ss");
    assertThat(url.getAddress()).isEqualTo("host:20880");
    assertThat(url.getPath()).isEqualTo("a/b.C");
    assertThat(url.getParameters())
        .isEqualTo(Map.of("version", "1", "group", "g", "rule", "x=y?z@/"));
  }

  @ParameterizedTest
  @CsvSource({"a://h, h, 0", "a://h/, h, 0", "a://[::1], [::1], 0", "a://[::1]:7/p, [::1], 7"})
  void portIsOptional(String text, String host, int port) {
    assertThat(URL.valueOf(text)).returns(host, URL::getHost).returns(port, URL::getPort);
  }

  @ParameterizedTest
  @CsvSource({
    "host:1, no protocol",
    "://host, no protocol",
    "a://:1, not a host",
    "a://two words, not a host",
    "a://h:x, port is \"x\"",
    "a://h:-1, port is -1",
    "a://h:65536, port is 65536"
  })
  void badTextSaysWhichPartIsWrong(String text, String message) {
    assertThatThrownBy(() -> URL.valueOf(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void emptyValuesCountAsAbsent() {
    URL url = URL.valueOf("a://h?empty=&&bare&=nameless&kept=1");

    assertThat(url.getParameters()).containsOnlyKeys("kept");
    assertThat(url.withParameter("kept", "")).isEqualTo(URL.valueOf("a://h"));
    assertThat(url.getParameter("kept")).isEqualTo("1");
  }

  @ParameterizedTest
  @CsvSource({"'', path", "interface=a.B, a.B", "group=g, g/path", "group=g&version=1, g/path:1"})
  void serviceKeyHasThePartsThatAreSet(String query, String key) {
    assertThat(URL.valueOf("a://h/path?" + query).getServiceKey()).isEqualTo(key);
  }

  @Test
  void methodsOwnValueComesBeforeTheServicesAndTheDefault() {
    URL url = URL.valueOf("a://h?timeout=1&find.timeout=2&find.async=TRUE&since=9000000000");

    assertThat(url.getMethodParameter("find", "timeout", 3)).isEqualTo(2);
    assertThat(url.getMethodParameter("save", "timeout", 3)).isEqualTo(1);
    assertThat(url.getMethodParameter("save", "retries", 3)).isEqualTo(3);
    assertThat(url.getMethodParameter("find", "async", false)).isTrue();
    assertThat(url.getMethodParameter("find", "since", 0L)).isEqualTo(9_000_000_000L);
    assertThatThrownBy(() -> url.getMethodParameter("find", "async", 0))
        .hasMessage("find.async is \"TRUE\"; expected a whole number");
  }

  @Test
  void onlyTheFullStringShowsSecrets() {
    String text = "a://ann:pw@h:1/p?find.token=t&password=pw&token=t&weight=1";
    URL url = URL.valueOf(text);

    assertThat(url).hasToString("a://***@h:1/p?find.token=***&password=***&token=***&weight=1");
    assertThat(url.withAddress("other", 2).withAddress("h", 1).toFullString()).isEqualTo(text);
  }

  @Test
  void everyPartButTheOrderOfParametersCountsForEquality() {
    URL url = URL.valueOf("a://u@h:1/p?x=1&y=2");

    assertThat(URL.valueOf("a://u@h:1/p?y=2&x=1")).isEqualTo(url).hasSameHashCodeAs(url);
    for (String part : List.of("a", "u", "h", ":1", "p", "x", "2")) {
      assertThat(URL.valueOf(url.toFullString().replace(part, part + '0'))).isNotEqualTo(url);
    }
  }

  @Test
  void cannotBeChangedThroughItsParameters() {
    var parameters = new HashMap<>(Map.of("x", "1"));
    URL url = URL.of("a", "h", 1, "", parameters);

    parameters.clear();

    assertThat(url.getParameters()).containsOnlyKeys("x").isUnmodifiable();
  }

  @Property(seed = "2181")
  void fullStringParsesBackToTheSameUrl(@ForAll("urls") URL url) {
    assertThat(URL.valueOf(url.toFullString())).isEqualTo(url).hasSameHashCodeAs(url);
  }

  /** Values are not escaped, so they hold anything but an ampersand or white space at the end. */
  @Provide
  Arbitrary<URL> urls() {
    return Combinators.combine(
            word(""),
            Arbitraries.oneOf(word(".-_"), Arbitraries.of("192.0.2.1", "[2001:db8::1]")),
            Arbitraries.integers().between(0, 65535),
            Arbitraries.oneOf(word("./$:"), Arbitraries.just("")),
            Arbitraries.maps(word(".-~"), word(",:/=?@%+#*订 ").map(String::stripTrailing))
                .ofMaxSize(8))
        .as(URL::of);
  }

  private static Arbitrary<String> word(String alsoAllowed) {
    return Arbitraries.strings().withChars("abZ09" + alsoAllowed).ofMinLength(1).ofMaxLength(12);
  }

  @Test
  void aParameterWithoutANameIsDropped() {
    assertThat(URL.valueOf("a://h?k=v&\t=10").getParameters()).containsOnlyKeys("k");
  }
}
