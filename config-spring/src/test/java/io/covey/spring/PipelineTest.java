package io.covey.spring;

import static io.covey.spring.Contexts.APPLICATION;
import static io.covey.spring.Contexts.CONSUMER;
import static io.covey.spring.Contexts.PROVIDER;
import static io.covey.spring.Contexts.REFERENCE;
import static io.covey.spring.Contexts.SERVICE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.covey.cluster.ClusterInterceptor;
import io.covey.cluster.Router;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each part of the pipeline can be reached from XML. */
class PipelineTest {
  private static final String OWN = "io.covey.spring.PipelineTest$";

  @RegisterExtension final Contexts contexts = new Contexts();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          mock='force:return cake'                          | cake
          mock='stall' group='none' check='false'           | tea from stall
          stub='io.covey.spring.PipelineTest$Polite'        | tea from plain, thank you
          local='io.covey.spring.PipelineTest$Polite'       | tea from plain, thank you
          tag='grey'                                        | tea from grey
          interceptor='wrapping'                            | wrapped tea from plain
          router='-tag,lightest'                            | tea from grey
          cluster='forking' forks='1'                       | tea from plain
          """)
  void aReferencesAttributeTakesEffect(String attributes, String answer) {
    provider("plain", "");
    provider("grey", "tag='grey' weight='1'");

    assertThat(shop(CONSUMER + Contexts.STALL + reference(attributes)).sell("tea"))
        .isEqualTo(answer);
  }

  @Test
  void groupsMergeAndPartialLeavesOutOneThatFails() {
    provider("a", "group='a'");
    provider("b", "group='b'");
    contexts.start(
        PROVIDER + bean("slow", "Slow") + service("slow", "group='c' timeout='50' retries='0'"));
    String merging = "group='*' merger='.concat'";

    assertThat(shop(CONSUMER + reference(merging + " p:merger.partial='true'")).sell("tea "))
        .isEqualTo("tea  from atea  from b");
    Shop strict = shop(CONSUMER + reference(merging));
    assertThatThrownBy(() -> strict.sell("tea")).isInstanceOf(RpcException.class);
  }

  @Test
  void failbackOnTheServiceAloneGivesNullAndRunsASlowCallFourTimes() {
    Slow slow = slowProvider("cluster='failback' p:failback.period='50'");

    assertThat(shop(CONSUMER + REFERENCE).sell("tea")).isNull();

    await()
        .atMost(Duration.ofMinutes(1))
        .during(Duration.ofMillis(500))
        .until(() -> slow.calls.get() == 4);
  }

  @Test
  void aSwallowedFailureIsZeroForAPrimitive() {
    slowProvider("cluster='failsafe'");

    assertThat(shop(CONSUMER + REFERENCE).count()).isZero();
  }

  @Test
  void aServiceThatIsNotIdempotentIsNotRetried() {
    slowProvider("idempotent='false'");
    Shop shop = shop(CONSUMER + REFERENCE);

    assertThatThrownBy(() -> shop.sell("tea"))
        .isInstanceOfSatisfying(RpcException.class, e -> assertThat(e.getAttempts()).hasSize(1));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "\"\",stall",
        "scope='local',stall",
        "injvm='true',stall",
        "scope='remote',far",
        "injvm='false',far"
      })
  void scopeChoosesBetweenTheOwnServiceAndARemoteOne(String attributes, String name) {
    provider("far", "");

    assertThat(
            shop(PROVIDER + service("stall", "scope='local'") + reference(attributes)).sell("tea"))
        .isEqualTo("tea from " + name);
  }

  @Test
  void ofTwoRegistriesThePreferredOneIsCalled() {
    String registries =
        """
        <dubbo:registry id='east' group='east' address='zookeeper://${zk}' timeout='60000'/>
        <dubbo:registry id='west' group='west' address='zookeeper://${zk}' timeout='60000'
            preferred='true'/>
        """;
    for (String name : List.of("east", "west")) {
      contexts.start(
          APPLICATION
              + registries
              + "<dubbo:protocol port='0'/>"
              + stall(name)
              + service(name, "timeout='60000' registry='" + name + "'"));
    }
    Shop shop = shop(APPLICATION + registries + REFERENCE);

    await().atMost(Duration.ofMinutes(1)).until(() -> shop.sell("tea").endsWith("west"));
    for (int i = 0; i < 20; i++) {
      assertThat(shop.sell("tea")).isEqualTo("tea from west");
    }
  }

  @Test
  void aProvidersFilterGetsItsBeanByTypeAndSeesTheRequest() {
    contexts.start(
        PROVIDER
            + "<bean class='"
            + OWN
            + "Clerk'><constructor-arg ref='stall'/></bean>"
            + service("stall", "filter='signing' timeout='60000'"));
    Shop shop = shop(CONSUMER + REFERENCE);

    RpcContext.getClientAttachment().setAttachment("tenant", "blue");
    assertThat(shop.sell("tea")).isEqualTo("tea, clerk 1, tenant blue from stall");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFiltersBeanMayNeedTheReferenceThatItFilters(boolean lazy) {
    contexts.start(PROVIDER + SERVICE);
    String clerk =
        "<bean id='clerk' class='%sClerk' lazy-init='%s'><constructor-arg ref='shop'/></bean>"
            .formatted(OWN, lazy);

    assertThat(shop(CONSUMER + clerk + reference("filter='signing'")).sell("tea"))
        .isEqualTo("tea, clerk 1, tenant null from stall");
  }

  private Shop shop(String body) {
    return contexts.start(body).getBean("shop", Shop.class);
  }

  private void provider(String name, String attributes) {
    contexts.start(PROVIDER + stall(name) + service(name, "timeout='60000' " + attributes));
  }

  private Slow slowProvider(String attributes) {
    return contexts
        .start(PROVIDER + bean("slow", "Slow") + service("slow", "timeout='300' " + attributes))
        .getBean(Slow.class);
  }

  private static String stall(String name) {
    return "<bean id='%1$s' class='io.covey.spring.Shop$Stall' p:name='%1$s'/>".formatted(name);
  }

  private static String bean(String id, String type) {
    return "<bean id='" + id + "' class='" + OWN + type + "'/>";
  }

  private static String service(String ref, String attributes) {
    return "<dubbo:service interface='${shop}' ref='" + ref + "' " + attributes + "/>";
  }

  private static String reference(String attributes) {
    return "<dubbo:reference id='shop' interface='${shop}' " + attributes + "/>";
  }

  /** Answers only once the caller has given up. */
  static final class Slow implements Shop {
    final AtomicInteger calls = new AtomicInteger();

    @Override
    public String sell(String item) {
      return item + count();
    }

    @Override
    public int count() {
      calls.incrementAndGet();
      return new CompletableFuture<Integer>()
          .completeOnTimeout(1, 1500, TimeUnit.MILLISECONDS)
          .join();
    }
  }

  public record Polite(Shop shop) implements Shop {
    @Override
    public String sell(String item) {
      return shop.sell(item) + ", thank you";
    }

    @Override
    public int count() {
      return shop.count();
    }
  }

  public static class Clerk {
    private final Shop shop;

    public Clerk(Shop shop) {
      this.shop = shop;
    }

    public String signature() {
      return "clerk " + shop.count();
    }
  }

  public static final class Signing implements Filter {
    private Clerk clerk;

    public void setClerk(Clerk clerk) {
      this.clerk = clerk;
    }

    @Override
    public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation call) {
      if (!call.getMethodName().equals("sell")) {
        return next.invokeAsync(call);
      }
      String tenant = RpcContext.getServerAttachment().getAttachment("tenant");
      return next.invokeAsync(
          call.withArguments(
              call.getArguments()[0] + ", " + clerk.signature() + ", tenant " + tenant));
    }
  }

  static final class Wrapping implements ClusterInterceptor {
    @Override
    public CompletableFuture<Result> intercept(Invoker<?> next, Invocation call) {
      return next.invokeAsync(call.withArguments("wrapped " + call.getArguments()[0]));
    }
  }

  static final class Lightest implements Router {
    @Override
    public <T> List<Invoker<T>> route(List<Invoker<T>> invokers, URL url, Invocation call) {
      return invokers.stream()
          .sorted(Comparator.comparing(each -> each.getUrl().getParameter("weight", 100)))
          .limit(1)
          .toList();
    }
  }
}
