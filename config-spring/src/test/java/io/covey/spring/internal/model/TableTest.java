package io.covey.spring.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.spring.annotation.Argument;
import io.covey.spring.annotation.DubboReference;
import io.covey.spring.annotation.DubboService;
import io.covey.spring.annotation.Method;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.core.io.ClassPathResource;

/** What editors offer is what the table has. */
class TableTest {
  @ParameterizedTest
  @EnumSource(
      names = {
        "APPLICATION",
        "REGISTRY",
        "PROTOCOL",
        "PROVIDER",
        "CONSUMER",
        "CONFIG_CENTER",
        "METADATA_REPORT"
      })
  void bootsMetadataOffersExactlyTheHonouredKeys(Kind kind) throws IOException {
    String json =
        new ClassPathResource("META-INF/spring-configuration-metadata.json")
            .getContentAsString(UTF_8);
    var expected = new ArrayList<>(AttributeCheck.honoured(kind));
    expected.add("parameters");
    if (kind == Kind.PROTOCOL) {
      expected.add("name");
    }

    var key = Pattern.compile("\"name\": \"dubbo\\." + kind.label() + "\\.([^\"]+)\", \"type\"");
    assertThat(key.matcher(json).results().map(found -> found.group(1)))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void everyAttributeOfAnAnnotationIsInTheTable() {
    Set<String> readByName =
        Set.of("interfaceClass", "interfaceName", "isReturn", "parameters", "methods", "arguments");
    Map.of(
            Kind.SERVICE, DubboService.class,
            Kind.REFERENCE, DubboReference.class,
            Kind.METHOD, Method.class,
            Kind.ARGUMENT, Argument.class)
        .forEach(
            (kind, annotation) ->
                assertThat(Stream.of(annotation.getDeclaredMethods()).map(each -> each.getName()))
                    .allMatch(name -> readByName.contains(name) || kind.attribute(name) != null));
  }
}
