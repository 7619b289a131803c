package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.when;

import example.consumer.ConsumerApplication;
import io.covey.rpc.RpcException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** A user's own tests, with no ZooKeeper. Only Boot 3.4 and later have {@code @MockitoBean}. */
class MockedReferenceTest {
  abstract static class WithAMock {
    @MockitoBean Greeter greeter;
    @Autowired ConsumerApplication application;

    @Test
    void theMockTakesThePlaceOfTheReference() {
      when(greeter.greet("Ann")).thenReturn("Mocked");

      assertThat(application.welcome("Ann")).isEqualTo("Mocked");
    }
  }

  @Nested
  @SpringBootTest(classes = ConsumerApplication.class, properties = "zookeeper=127.0.0.1:1")
  class RegistryUnreachable extends WithAMock {}

  @Nested
  @SpringBootTest(classes = ConsumerApplication.class, properties = "dubbo.registry.address=N/A")
  class RegistryOff extends WithAMock {}

  @Nested
  @SpringBootTest(
      classes = ConsumerApplication.class,
      properties = {"dubbo.registry.address=N/A", "dubbo.consumer.check=false"})
  class NoMock {
    @Autowired ConsumerApplication application;

    @Test
    void theContextStartsAndACallSaysWhyItFails() {
      assertThatThrownBy(() -> application.welcome("Ann"))
          .isInstanceOf(RpcException.class)
          .hasMessageContaining("N/A");
    }
  }
}
