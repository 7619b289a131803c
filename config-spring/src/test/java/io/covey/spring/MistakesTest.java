package io.covey.spring;

import static io.covey.spring.Contexts.APACHE;
import static io.covey.spring.Contexts.APPLICATION;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.file;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mistake stops start-up with a message that names the file, element, setting and value. */
class MistakesTest {
  @RegisterExtension final Contexts contexts = new Contexts();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          timeout='soon'          | timeout is "soon"; expected a whole number
          cluster='failsoft'      | failover
          loadbalance='best'      | loadbalance is "best"
          init='maybe'            | init is "maybe"; expected true or false
          timout='5'              | an attribute is "timout"; expected one of actives, async, check
          group='${nowhere}'      | group cannot be resolved: Could not resolve placeholder 'nowhere'
          registry='other'        | registry is "other"
          consumer='other'        | consumer is "other"
          protocol='tri'          | protocol is "tri"; expected dubbo
          serialization='kryo'    | serialization is "kryo"; expected hessian2
          generic='bean'          | generic is "bean"; expected true or false
          onconnect='hello'       | onconnect is "hello"; expected no value
          """)
  void inAReference(String attribute, String message) {
    failureOf("<dubbo:reference id='r' interface='${shop}' check='false' " + attribute + "/>")
        .startsWith("<dubbo:reference id=\"r\"> in ")
        .contains("wrong.xml", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <dubbo:reference interface='no.Such'/>                       | reference   | interface is "no.Such"
          <dubbo:reference interface='java.lang.String'/>              | reference   | not a class
          <dubbo:reference id='r'/>                                    | reference   | interface is missing
          <dubbo:reference id='stall' interface='${shop}'/>            | reference   | id is "stall"
          <dubbo:reference interface='${shop}'/>                       | reference   | check="false"
          <dubbo:service interface='${shop}' ref='nobody'/>            | service     | ref is "nobody"
          <dubbo:service interface='java.lang.Runnable' ref='stall'/>  | service     | ref is "stall"
          <dubbo:service interface='${shop}' ref='stall' delay='x'/>   | service     | delay is "x"
          <dubbo:service interface='${shop}' ref='stall' scope='world'/> | service   | scope is "world"
          <dubbo:registry address='127.0.0.1:1' secure='very'/>        | registry    | ssl-enabled is "very"
          <dubbo:protocol name='rest' contextpath='api'/>              | protocol    | name is "rest"
          <dubbo:protocol name='tri'/>                                 | protocol    | name is "tri"
          <dubbo:protocol name='dubbo' port='70000'/>                  | protocol    | port is "70000"
          <dubbo:protocol port='0' threads='x'/><dubbo:service interface='${shop}' ref='stall'/> | protocol | threads is "x"
          <dubbo:protocol name='dubbo' p:serialization='kryo'/>        | protocol    | serialization is "kryo"
          <dubbo:provider threads='1'/><dubbo:provider threads='2'/>   | provider    | threads is "2"
          <dubbo:registry id='n' address='${zk}' session='long'/>      | registry    | session is "long"
          <dubbo:registry address='nacos://127.0.0.1:1'/>              | registry    | io.covey:registry-nacos
          <dubbo:registry id='n'/>                                     | registry    | address is missing
          <dubbo:consumer id='c'/><dubbo:consumer id='c' retries='1'/> | consumer    | id is "c"
          <dubbo:application name='other'/>                            | application | one application
          <dubbo:metadata-report address='zookeeper://127.0.0.1:1?timeout=200'/> | metadata-report | cannot be reached
          <dubbo:config-center address='nacos://127.0.0.1:1'/>         | config-center | "nacos"
          <dubbo:config-center address='${zk}' namespace='a//b'/>      | config-center | namespace is "a//b"
          <dubbo:ssl client-trust-cert-collection-path='no.crt'/>      | ssl         | path is "no.crt"
          <dubbo:ssl server-key-cert-chain-path='a.crt'/>              | ssl         | server-private-key-path is missing
          <dubbo:method name='sell'/>                                  | method      | belongs inside
          """)
  void inAnElement(String xml, String element, String message) {
    failureOf(xml).startsWith("<dubbo:" + element).contains("wrong.xml", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <dubbo:method name='steal'/>                  | count, sell
          <dubbo:method name='sell' timeout='x'/>       | timeout is "x"
          <dubbo:method name='sell' onreturn='a.b'/>    | onreturn is "a.b"
          <dubbo:method name='sell' cache='lru'/>       | Covey caches no results
          """)
  void inAMethod(String method, String message) {
    failureOf("<dubbo:reference id='r' interface='${shop}'>" + method + "</dubbo:reference>")
        .startsWith("<dubbo:method name=")
        .contains("<dubbo:reference id=\"r\">", "wrong.xml", message);
  }

  @Test
  void anInheritedMistakeIsReportedWhereItWasMade() {
    failureOf(
            PROVIDER + "<dubbo:reference interface='${shop}'/>", "<dubbo:consumer retries='many'/>")
        .startsWith("<dubbo:consumer>")
        .contains("wrong.xml", "retries is \"many\"");
  }

  @Test
  void anInheritedMockThatSuitsNoMethodIsReportedWhereItWasSet() {
    failureOf(
            PROVIDER + "<dubbo:reference interface='${shop}' check='false'/>",
            "<dubbo:consumer mock='throw no.Such'/>")
        .startsWith("<dubbo:consumer>")
        .contains("wrong.xml", "mock is \"throw no.Such\"");
  }

  @Test
  void aPlaceholderThatALenientConfigurerLeavesIsNotAValue() {
    failureOf(
            """
            <context:property-placeholder ignore-unresolvable="true"/>
            <dubbo:service interface="${shop}" ref="stall" group="${nowhere}"/>
            """)
        .contains("group cannot be resolved", "nowhere");
  }

  @Test
  void anApplicationIsRequired() {
    failureOf("", "<dubbo:reference interface='${shop}'/>").contains("add <dubbo:application");
  }

  @Test
  void anUnreachableRegistryIsNamedWithoutItsPassword() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      failureOf(
              APPLICATION,
              "<dubbo:registry address='zookeeper://me:secret@"
                  + address
                  + "' timeout='200' session='1000'/>")
          .startsWith("<dubbo:registry>")
          .contains("wrong.xml", address)
          .doesNotContain("secret");
    }
  }

  @Test
  void ofSeveralRegistriesTheUnreachableOneIsNamed() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      failureOf(
              "<dubbo:registry id='far' address='127.0.0.1' port='%d' timeout='200' session='1000'/>"
                  .formatted(silent.getLocalPort()))
          .startsWith("<dubbo:registry id=\"far\">")
          .contains("wrong.xml", "cannot be reached");
    }
  }

  @Test
  void ofSeveralRegistriesTheOneWithAMalformedAddressIsNamed() {
    failureOf("<dubbo:registry id='far' address='zookeeper://127.0.0.1:port'/>")
        .startsWith("<dubbo:registry id=\"far\">")
        .contains("wrong.xml", "registry address is");
  }

  private AbstractStringAssert<?> failureOf(String wrong) {
    return failureOf(PROVIDER, wrong);
  }

  private AbstractStringAssert<?> failureOf(String right, String wrong) {
    return Contexts.failureOf(
        () -> contexts.load(file("right.xml", APACHE, right), file("wrong.xml", APACHE, wrong)));
  }
}
