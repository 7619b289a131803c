package io.covey.spring;

import static io.covey.spring.Contexts.APPLICATION;
import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.REFERENCE;
import static io.covey.spring.Contexts.SERVICE;
import static io.covey.spring.Contexts.STALL;
import static io.covey.spring.Contexts.failureOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Properties from each of their sources, as seen in the registry. */
class PropertiesTest {
  private static final String SHOP = Shop.class.getName();

  @RegisterExtension final Contexts contexts = new Contexts();
  @RegisterExtension final Contexts elsewhere = new Contexts();
  @TempDir Path folder;

  private final Map<String, Object> system = new HashMap<>();
  private final Map<String, Object> variables = new HashMap<>();
  private final Map<String, Object> spring = new LinkedHashMap<>();

  @Test
  void eachSourceWinsOverAllWeakerOnes() throws Exception {
    String key = "dubbo.provider.parameters.";
    system.put(key + "a", "system");
    Stream.of("A", "B").forEach(k -> variables.put("DUBBO_PROVIDER_PARAMETERS_" + k, "variable"));
    contexts.publish("dubbo.properties", "%1$sa=centre\n%1$sb=centre\n%1$sc=centre".formatted(key));
    Stream.of("a", "b", "c", "d").forEach(k -> spring.put(key + k, "spring"));
    file((key + "d=file\n" + key + "e=file\n" + key + "f=file").getBytes(UTF_8));

    URL provider = provider(PROVIDER + SERVICE + "<dubbo:provider p:d='xml' p:e='xml'/>");

    assertThat(Stream.of("a", "b", "c", "d", "e", "f").map(provider::getParameter))
        .containsExactly("system", "variable", "centre", "spring", "xml", "file");
  }

  @Test
  void propertiesAloneDescribeTheApplicationItsRegistriesAndPorts() {
    spring.put("spring.application.name", "market");
    spring.put("dubbo.application.parameters[host]", "127.0.0.1");
    spring.put("dubbo.application.qosEnable", false);
    spring.put("dubbo.registries.north.address", "zookeeper://${zk}");
    variables.put("DUBBO_REGISTRIES_SOUTH_ADDRESS", elsewhere.address());
    spring.put("dubbo.protocols.one.port", 0);
    spring.put("dubbo.protocols.two.port", 0);
    spring.put("dubbo.provider.registry-ids[0]", "north");
    spring.put("dubbo.provider.registry-ids[1]", "south");

    load(STALL + SERVICE).refresh();

    assertThat(contexts.registered("providers")).hasSize(2);
    assertThat(elsewhere.registered("providers"))
        .extracting(url -> url.getParameter("application"))
        .containsExactly("market", "market");
  }

  @Test
  void keysReachOneServiceAndItsMethods() throws IOException {
    system.put("dubbo.service." + SHOP + ".timeout", "7");
    system.put("dubbo.service." + SHOP + ".sell.retries", "5");
    system.put("dubbo.service." + SHOP + ".parameters", "[{a:1}, {b.c:2}]");
    system.put("dubbo.service." + SHOP + "s.version", "of another service");
    variables.put("DUBBO_SERVICE_IO_COVEY_SPRING_SHOP_WEIGHT", "3");
    file(("dubbo.service." + SHOP + ".weight=4\ndubbo.provider.warmup=9").getBytes(UTF_8));

    assertThat(provider(PROVIDER + SERVICE).getParameters())
        .containsAllEntriesOf(
            Map.of("timeout", "7", "sell.retries", "5", "a", "1", "b.c", "2", "weight", "3"))
        .containsEntry("warmup", "9")
        .doesNotContainKey("version");
  }

  @Test
  void keysOfPlaceholdersAndVariablesOfKubernetesAreNotSettings() {
    spring.put("dubbo.service.group", "north");
    spring.put("dubbo.registry.url", "anything");
    variables.put("DUBBO_PROVIDER_PORT", "tcp://127.0.0.1:20880");
    variables.put("DUBBO_PROVIDER_SERVICE_HOST", "127.0.0.1");

    URL provider =
        provider(PROVIDER + SERVICE + "<dubbo:provider port='0' group='${dubbo.service.group}'/>");

    assertThat(provider.getParameter("group")).isEqualTo("north");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dubbo.provider.retries        | many      | retries is "many"
          dubbo.protocol.name           | tri       | name is "tri"
          dubbo.consumer.protocol       | tri       | protocol is "tri"
          dubbo.protocol.port           | 70000     | port is "70000"
          dubbo.registry.address        | nacos://127.0.0.1:1 | "nacos"
          dubbo.service.shutdown.wait   | long      | shutdown.wait is "long"
          dubbo.provider.group          | ${no}     | Could not resolve placeholder
          dubbo.provider.parameters     | a=b       | expected a list
          dubbo.config.mode             | lax       | expected strict
          dubbo.properties.file         | no.such   | there is no file
          dubbo.metadata-report.address | redis://127.0.0.1:1 | "redis"
          """)
  void aMistakeNamesTheKeyAndItsSource(String key, String value, String problem) {
    system.put(key, value);

    failureOf(load(PROVIDER + SERVICE))
        .startsWith(key + " in the system properties: ")
        .contains(problem);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,''", "UTF-8,\uFEFF", "UTF-16,''", "UTF-16LE,\uFEFF", "GBK,''"})
  void aFileIsReadHoweverItWasSaved(String encoding, String mark) throws IOException {
    String text =
        String.join(
            "\r\n",
            "dubbo.provider.weight = 7 \t",
            "# 权重",
            "  dubbo.provider.export: TRUE ",
            "dubbo.provider.group=\\u5317\\u00a0");
    file((mark + text).getBytes(Charset.forName(encoding)));

    assertThat(provider(PROVIDER + SERVICE).getParameters())
        .containsEntry("weight", "7")
        .containsEntry("group", "北");
  }

  @ParameterizedTest
  @CsvSource({"GBK, 张三", "ISO-8859-1, René"})
  void aSettingThatIsIgnoredMayBeInAnyEncoding(String encoding, String owner) throws IOException {
    file(
        ("dubbo.application.owner=" + owner + "\ndubbo.provider.weight=7")
            .getBytes(Charset.forName(encoding)));

    assertThat(provider(PROVIDER + SERVICE).getParameters()).containsEntry("weight", "7");
  }

  @Test
  void theKeysOfTheEarlyStartersCountWhereTodaysAreNotSet() {
    spring.put("spring.application.name", "other");
    spring.put("spring.dubbo.application.name", "market");
    spring.put("spring.dubbo.application.parameters.host", "127.0.0.1");
    spring.put("spring.dubbo.registry", "zookeeper://${zk}");
    variables.put("SPRING_DUBBO_PROTOCOL_PORT", "0");
    system.put("spring.dubbo.provider.weight", "5");
    spring.put("dubbo.provider.weight", "7");

    assertThat(provider(STALL + SERVICE).getParameters())
        .containsEntry("application", "market")
        .containsEntry("weight", "7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GBK", "UTF-16LE"})
  void aValueInAnEncodingThatCannotBeToldIsRefused(String encoding) throws IOException {
    file("dubbo.provider.group=北京".getBytes(Charset.forName(encoding)));

    failureOf(load(PROVIDER + SERVICE)).contains("my.properties", "save it as UTF-8");
  }

  @ParameterizedTest
  @CsvSource({"ignore,test", "override,second", "OVERRIDE_ALL,second", "override_if_absent,test"})
  void theModeChoosesBetweenApplications(String mode, String name) {
    system.put("dubbo.config.mode", mode);

    assertThat(provider(PROVIDER + SERVICE + APPLICATION.replace("test", "second")).getParameters())
        .containsEntry("application", name);
  }

  @Test
  void aSeparateCentreServesPropertiesAndRules() throws Exception {
    elsewhere.publish(
        "dubbo.properties",
        "dubbo.registry.address=" + contexts.address() + "\ndubbo.provider.parameters.x=#{1+1}");
    elsewhere.publish(
        SHOP + "::.configurators",
        """
        configVersion: v2.7
        scope: service
        key: io.covey.spring.Shop
        configs:
          - side: provider
            parameters: {weight: 42}
        """);
    String centre = "<dubbo:config-center address='" + elsewhere.address() + "'/>";

    URL provider = provider(APPLICATION + centre + STALL + SERVICE + "<dubbo:protocol port='0'/>");

    assertThat(provider.getParameters()).containsEntry("weight", "42").containsEntry("x", "#{1+1}");
    assertThat(elsewhere.registered("providers")).isEmpty();
  }

  @Test
  void aCentreAndAMetadataReportMayNameTheRegistry() throws Exception {
    contexts.publish("mine.properties", "dubbo.provider.weight=5");
    String both =
        """
        <dubbo:config-center address="zookeeper://${zk}" config-file="mine.properties"/>
        <dubbo:metadata-report protocol="zookeeper" address="${zk}" retry-times="3"/>
        """;

    assertThat(provider(PROVIDER + SERVICE + both).getParameters()).containsEntry("weight", "5");
  }

  @Test
  void anApplicationsOwnFileWinsOverTheSharedOne() throws Exception {
    contexts.publish("dubbo.properties", "dubbo.provider.weight=5\ndubbo.provider.warmup=6");
    contexts.write("/dubbo/config/test/dubbo.properties", "dubbo.provider.weight=7");

    assertThat(provider(PROVIDER + SERVICE).getParameters())
        .containsEntry("weight", "7")
        .containsEntry("warmup", "6");
  }

  @Test
  void aCentreMayHaveItsOwnNamespaceGroupAndFileNames() throws Exception {
    contexts.write("/east/config/blue/dubbo.properties", "dubbo.provider.warmup=6");
    contexts.write("/east/config/test/own.properties", "dubbo.provider.weight=7");
    String centre =
        "<dubbo:config-center address='${zk}' namespace='east' group='blue' app-config-file='own.properties'/>";

    assertThat(provider(PROVIDER + SERVICE + centre).getParameters())
        .containsEntry("weight", "7")
        .containsEntry("warmup", "6");
  }

  @Test
  void aRegistryCanDeclineToServeProperties() throws Exception {
    contexts.publish("dubbo.properties", "dubbo.provider.weight=5");
    spring.put("dubbo.registry.useAsConfigCenter", "false");

    assertThat(provider(PROVIDER + SERVICE).getParameters()).doesNotContainKey("weight");
  }

  @Test
  void theLevelsOfDiscoveryCanBeChosen() {
    spring.put("dubbo.application.register-mode", "instance");
    load(PROVIDER + SERVICE).refresh();
    assertThat(contexts.registered("providers")).isEmpty();

    system.put("dubbo.application.service-discovery.migration", "FORCE_INTERFACE");
    failureOf(load(CONSUMER + REFERENCE)).contains("check=\"false\"");

    system.put("dubbo.application.service-discovery.migration", "FORCE_APPLICATION");
    system.put("dubbo.consumer.providedBy", "test");
    var consumer = load(CONSUMER + REFERENCE);
    consumer.refresh();
    assertThat(consumer.getBean(Shop.class).sell("tea")).isEqualTo("tea from stall");
  }

  @Test
  void aSilentCentreStopsStartUpUnlessItsCheckIsOff() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      spring.put("dubbo.config-center.address", address + "?session=1000&timeout=200");
      failureOf(load(PROVIDER + SERVICE)).contains("dubbo.config-center.address", address);

      spring.put("dubbo.config-center.check", "false");
      assertThat(provider(PROVIDER + SERVICE).getServiceInterface()).isEqualTo(SHOP);
      var consumer = load(CONSUMER + REFERENCE);
      consumer.refresh();
      assertThat(consumer.getBean(Shop.class).count()).isEqualTo(1);
    }
  }

  private void file(byte[] content) throws IOException {
    system.put("dubbo.properties.file", Files.write(folder.resolve("my.properties"), content));
  }

  private URL provider(String xml) {
    load(xml).refresh();
    assertThat(contexts.registered("providers")).hasSize(1);
    return contexts.registered("providers").get(0);
  }

  private GenericXmlApplicationContext load(String xml) {
    var context = contexts.load(xml);
    var sources = context.getEnvironment().getPropertySources();
    sources.addLast(new MapPropertySource("systemProperties", system));
    sources.addLast(new SystemEnvironmentPropertySource("systemEnvironment", variables));
    sources.addFirst(new MapPropertySource("application.yml", spring));
    return context;
  }
}
