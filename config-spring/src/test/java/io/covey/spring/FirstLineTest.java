package io.covey.spring;

import static io.covey.spring.Contexts.APPLICATION;
import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.STALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;
import org.springframework.context.Lifecycle;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.MapPropertySource;

/** The first line that someone reads about a mistake names the mistake. */
class FirstLineTest {
  @RegisterExtension final Contexts contexts = new Contexts();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "<dubbo:service interface='${shop}' ref='stall' timeout='3s'/> | milliseconds",
        "<dubbo:service interface='${shop}' ref='stall' filter='audti'/> | audti",
        "<dubbo:reference id='shop' interface='${shop}' timeout='3s'/> | milliseconds",
        "<dubbo:reference id='shop' interface='${shop}' cluster='failovr'/> | failover",
        "<dubbo:reference id='shop' interface='${shop}'/> | Start a provider",
        "<bean class='java.util.concurrent.atomic.AtomicReference'><constructor-arg ref='shop'/></bean><dubbo:reference id='shop' interface='${shop}' timeout='3s'/> | milliseconds"
      })
  void aFailedStartBeginsWithItsCause(String elements, String words) {
    assertThatThrownBy(() -> contexts.start(PROVIDER + elements))
        .hasMessageStartingWith("<dubbo:")
        .hasMessageContaining(words);
  }

  /** Stands for a web server or a queue's listener. */
  static final class Early implements SmartLifecycle {
    private boolean running;

    @Override
    public void start() {
      running = true;
    }

    @Override
    public void stop() {
      running = false;
    }

    @Override
    public boolean isRunning() {
      return running;
    }

    @Override
    public int getPhase() {
      return 0;
    }
  }

  @Test
  void aPortInUseComesFirstAndWhatHadStartedIsStopped() throws Exception {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var context =
          contexts.load(
              APPLICATION
                  + STALL
                  + Contexts.SERVICE
                  + "<dubbo:protocol port='"
                  + taken.getLocalPort()
                  + "'/>");
      Lifecycle early = new Early();
      context.getBeanFactory().registerSingleton("early", early);

      assertThatThrownBy(context::refresh)
          .hasMessageStartingWith("<dubbo:")
          .hasMessageContainingAll("Cannot listen", "another port");
      assertThat(early.isRunning()).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "dubbo.consumr.timeout, dubbo.consumer.timeout",
    "dubbo.consumer.timout, dubbo.consumer.timeout",
    "dubbo.protocal.port, dubbo.protocol.port",
    "DUBBO_CONSUMR_TIMEOUT, dubbo.consumer.timeout"
  })
  void aMistypedPropertyGetsAWarningWithWhatWasMeant(String typed, String meant) {
    var context = contexts.load(CONSUMER);
    context
        .getEnvironment()
        .getPropertySources()
        .addFirst(new MapPropertySource("mine", Map.of(typed, "500", "dubbo.labels", "a=b")));
    var logger = (Logger) LoggerFactory.getLogger("io.covey.spring");
    var lines = new ListAppender<ILoggingEvent>();
    lines.start();
    logger.addAppender(lines);
    try {
      context.refresh();
    } finally {
      logger.detachAppender(lines);
    }

    assertThat(lines.list)
        .extracting(ILoggingEvent::getFormattedMessage)
        .filteredOn(line -> line.contains("set nothing"))
        .singleElement()
        .asString()
        .contains(typed + " in mine (did you mean " + meant + "?)")
        .doesNotContain("labels");
  }
}
