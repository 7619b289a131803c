package io.covey.spring;

import static io.covey.spring.Contexts.ALIBABA;
import static io.covey.spring.Contexts.APACHE;
import static io.covey.spring.Contexts.APPLICATION;
import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.REFERENCE;
import static io.covey.spring.Contexts.SERVICE;
import static io.covey.spring.Contexts.STALL;
import static io.covey.spring.Contexts.file;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.covey.Covey;
import io.covey.rpc.URL;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.ByteArrayResource;

/** What XML means, as seen in the registry and by callers. */
class XmlSettingsTest {
  @RegisterExtension final Contexts contexts = new Contexts();

  @ParameterizedTest
  @ValueSource(strings = {APACHE, ALIBABA})
  void aConsumerCallsAProviderUnderEitherNamespace(String namespace) {
    contexts.load(file("provider.xml", namespace, PROVIDER + SERVICE)).refresh();
    var consumer = contexts.load(file("consumer.xml", namespace, CONSUMER + REFERENCE));
    consumer.refresh();

    assertThat(consumer.getBean(Shop.class).sell("tea")).isEqualTo("tea from stall");
  }

  @Test
  void threadpoolIsVirtualWhereTheJdkCanAndIsNotRegistered() {
    var provider =
        contexts.start(
            CONSUMER
                + Contexts.STALL
                + "<dubbo:protocol port='0' threadpool='virtual' threads='7'/>"
                + SERVICE);

    int threads = provider.getBean(Covey.class).snapshot().ports().get(0).pools().get(0).threads();
    assertThat(threads > 7).isEqualTo(Runtime.version().feature() >= 21);
    assertThat(provider()).doesNotContainKey("threadpool");
  }

  @Test
  void filesMayBeSplitRepeatedAndInBothNamespaces() {
    var service = file("service.xml", ALIBABA, SERVICE + APPLICATION);
    contexts.load(service, file("base.xml", APACHE, PROVIDER), service).refresh();

    assertThat(contexts.registered("providers")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"GBK,''", "UTF-8,\uFEFF", "UTF-16,''"})
  void otherEncodingsAndByteOrderMarksAreRead(String encoding, String mark) {
    String xml =
        mark
            + "<?xml version='1.0' encoding='%s'?>\r\n".formatted(encoding)
            + Contexts.document(
                APACHE, PROVIDER + "<dubbo:service interface='${shop}' ref='stall' group='茶'/>");
    contexts.load(new ByteArrayResource(xml.getBytes(Charset.forName(encoding)))).refresh();

    assertThat(provider()).containsEntry("group", "茶");
  }

  @Test
  void anImportedFileMayHaveWindowsLineEndsStraySpacesAndCapitals(@TempDir Path folder)
      throws IOException {
    String service =
        """
        <dubbo:service interface=" ${shop}
          " ref="stall " export="TRUE" register=" True" weight=" 7 " group="\tnorth"/>
        """;
    Path imported = folder.resolve("service.xml");
    Files.writeString(imported, Contexts.document(ALIBABA, service).replace("\n", "\r\n"));

    contexts.start("<import resource='" + imported.toUri() + "'/>" + PROVIDER);

    assertThat(contexts.registered("providers").get(0).getParameters())
        .containsEntry("weight", "7")
        .containsEntry("group", "north");
  }

  @Test
  void attributesAreRegisteredUnderDubbosKeys() {
    contexts.start(
        PROVIDER
            + """
            <dubbo:provider filter="-a" timeout="700" retries="5" version="2" async="true" threads="7"/>
            <dubbo:service interface="${shop}" ref="stall" filter="-b" tag=" blue " retries="1"
                timeout="0" version="0.0.0" async="false" group=" " p:colour="red" owner="me">
              <dubbo:method name="sell" retry="false" cluster="failfast" idempotent="false"
                  deadline="900">
                <dubbo:parameter key="hash.nodes" value="32"/>
                <dubbo:parameter key="pin" value="secret" hide="true"/>
              </dubbo:method>
              <dubbo:parameter key="region" value="north"/>
              <dubbo:parameter key="password" value="secret" hide="TRUE"/>
            </dubbo:service>
            """);

    assertThat(provider())
        .containsAllEntriesOf(
            Map.of("service.filter", "-a,-b", "dubbo.tag", "blue", "retries", "1", "colour", "red"))
        .containsAllEntriesOf(Map.of("timeout", "700", "version", "2", "async", "true"))
        .containsAllEntriesOf(
            Map.of("sell.retries", "0", "sell.cluster", "failfast", "sell.idempotent", "false"))
        .containsAllEntriesOf(Map.of("sell.hash.nodes", "32", "region", "north"))
        .containsEntry("sell.deadline", "900")
        .doesNotContainKeys("group", "owner", "ref", "threads")
        .doesNotContainValue("secret");
  }

  @Test
  void referencesTakeTheDefaultsThatTheyNameOrAreNestedIn() {
    contexts.start(
        CONSUMER
            + """
            <dubbo:consumer check="false" timeout="1">
              <dubbo:reference interface="${shop}" group="nested"/>
            </dubbo:consumer>
            <dubbo:consumer id="named" default="false" check="false" timeout="2"/>
            <dubbo:consumer check="false" timeout="3" filter="-a" interceptor="-x"/>
            <dubbo:reference interface="${shop}" group="named" consumer="named"/>
            <dubbo:reference interface="${shop}" group="plain" filter="-b" interceptor="-y"/>
            """);

    assertThat(consumers(3))
        .map(
            url ->
                Stream.of("group", "timeout", "reference.filter", "reference.interceptor")
                    .map(key -> url.getParameter(key, "none"))
                    .collect(Collectors.joining(" ")))
        .containsExactlyInAnyOrder(
            "nested 1 none none", "named 2 none none", "plain 3 -a,-b -x,-y");
  }

  @Test
  void aConsumerMarkedDefaultReachesBeyondItsChildren() {
    contexts.start(
        CONSUMER
            + """
            <dubbo:consumer timeout="1"/>
            <dubbo:consumer default="true" check="false" timeout="2">
              <dubbo:reference interface="${shop}" group="nested"/>
            </dubbo:consumer>
            <dubbo:reference interface="${shop}"/>
            """);

    assertThat(consumers(2)).map(url -> url.getParameter("timeout")).containsOnly("2");
  }

  @Test
  void placeholdersWorkInEveryAttribute(@TempDir Path folder) throws IOException {
    Path values = Files.writeString(folder.resolve("a.properties"), "bean=stall\nid=market\nw=7 ");
    var context =
        contexts.start(
            PROVIDER
                + """
                <dubbo:service interface="${shop}" ref="${bean}" weight="${w}" timeout="#{60 * 1000}"
                    export="${export:true}" group="g-${w}">
                  <dubbo:method name="${method:sell}" retry="${retry:false}"/>
                </dubbo:service>
                <dubbo:reference id="${id}" interface="${shop}" group="g-${w}"/>
                <context:property-placeholder location="%s"/>
                """
                    .replace("%s", values.toUri().toString()));

    assertThat(context.getBean("market", Shop.class).count()).isEqualTo(1);
    assertThat(provider())
        .containsAllEntriesOf(Map.of("weight", "7", "sell.retries", "0", "timeout", "60000"));
  }

  @Test
  void aServiceCanNameItsClassAndProperties() {
    contexts.start(
        PROVIDER
            + """
            <dubbo:service interface="${shop}" class="io.covey.spring.Shop$Stall" timeout="60000">
              <property name="name" value="inline"/>
            </dubbo:service>
            """);

    assertThat(contexts.start(CONSUMER + REFERENCE).getBean(Shop.class).sell("tea"))
        .isEqualTo("tea from inline");
  }

  @Test
  void aProviderCanDescribeThePortAndAUrlNeedsNoRegistry() {
    contexts.start(CONSUMER + STALL + SERVICE + "<dubbo:provider port='0'/>");
    URL served = contexts.registered("providers").get(0);
    assertThat(served.getPort()).isNotEqualTo(20880);

    var consumer =
        contexts.start(
            APPLICATION
                + "<dubbo:reference interface='${shop}' timeout='60000' url='dubbo://"
                + served.getAddress()
                + "?a=1&amp;b=2'/>");
    assertThat(consumer.getBean(Shop.class).count()).isEqualTo(1);
  }

  @Test
  void servicesChooseRegistriesAndPortsById() {
    contexts.start(
        STALL
            + """
            <dubbo:application name="test" registry="main"/>
            <dubbo:registry id="main" protocol="zookeeper" address="${zk}" timeout="60000"/>
            <dubbo:registry id="none" address="N/A"/>
            <dubbo:protocol id="a" name="dubbo" host="127.0.0.1" port="0"/>
            <dubbo:protocol id="b" name="dubbo" host="127.0.0.1" port="0"/>
            <dubbo:service interface="${shop}" ref="stall" group="both"/>
            <dubbo:service interface="${shop}" ref="stall" group="one" protocol="b"/>
            <dubbo:service interface="${shop}" ref="stall" group="unlisted" registry="none"/>
            <dubbo:service interface="${shop}" ref="stall" group="off" export="false"/>
            """);

    assertThat(contexts.registered("providers"))
        .map(url -> url.getParameter("group"))
        .containsExactlyInAnyOrder("both", "both", "one");
  }

  @Test
  void harmlessSettingsAreNamedOnceInOneLine() {
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.covey.spring");
    var events = new ListAppender<ILoggingEvent>();
    events.start();
    logger.addAppender(events);
    try {
      contexts.start(
          """
          <dubbo:application name="test" qos-enable="false" owner="me"/>
          <dubbo:metrics protocol="prometheus"><dubbo:aggregation enabled="true"/></dubbo:metrics>
          <dubbo:reference interface="${shop}" init="false" owner="a" protocol="dubbo"/>
          <dubbo:reference interface="${shop}" init="false" owner="b" generic="FALSE"/>
          """);
    } finally {
      logger.detachAppender(events);
    }

    assertThat(events.list)
        .map(ILoggingEvent::getFormattedMessage)
        .containsExactly(
            "Ignoring settings that Covey does not have: <dubbo:metrics>, application owner,"
                + " application qos-enable, reference owner");
  }

  private Map<String, String> provider() {
    return contexts.registered("providers").get(0).getParameters();
  }

  private List<URL> consumers(int count) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> contexts.registered("consumers"), urls -> urls.size() == count);
  }
}
