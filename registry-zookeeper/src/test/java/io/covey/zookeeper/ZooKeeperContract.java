package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Id;
import org.apache.zookeeper.data.Stat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the registry does on any real ZooKeeper. A subclass supplies the server. */
abstract class ZooKeeperContract extends RegistryFixture {
  private final String ruleKey = UUID.randomUUID() + "::.condition-router";
  private final String ruleNode = "/dubbo/config/dubbo/" + ruleKey;
  private CuratorFramework others;
  private String address;

  abstract InetSocketAddress server();

  @BeforeEach
  void connectPlainClient() {
    address = RegistrySettings.address(server());
    others = plainClient(address);
  }

  @Nested
  final class Registering {
    @Test
    void providerIsAnEphemeralNodeNamedAsDubboNamesIt() throws Exception {
      URL url = URL.valueOf("dubbo://127.0.0.1:1/a.B$C?methods=hi,ho&.secret=x&note=é +");

      established(connect().register(url));

      String folder = root + "/a.B%24C/providers";
      String name = "dubbo%3A%2F%2F127.0.0.1%3A1%2Fa.B%24C%3Fmethods%3Dhi%2Cho%26note%3D%C3%A9+%2B";
      assertThat(others.getChildren().forPath(folder)).containsExactly(name);
      assertThat(stat(folder + '/' + name).getEphemeralOwner()).isNotZero();
      assertThat(stat(folder).getEphemeralOwner()).isZero();
    }

    @Test
    void consumerGoesInTheConsumersFolder() throws Exception {
      established(connect().register(consumer("side=consumer")));

      assertThat(others.getChildren().forPath(root + "/demo.Greeter/consumers"))
          .containsExactly(name(consumer("category=consumers&check=false&side=consumer")));
    }

    @Test
    void nodeGoesWhenItsLastHolderCancels() throws Exception {
      Registry registry = connect();
      Handle first = established(registry.register(provider(1)));
      Handle second = established(registry.register(provider(1)));

      done(first.cancel());
      done(first.cancel());
      assertThat(stat(node(provider(1)))).isNotNull();
      done(second.cancel());
      assertThat(stat(node(provider(1)))).isNull();
    }

    @Test
    void closeRemovesAllButPersistentNodes() throws Exception {
      URL persistent = provider(2, "dynamic=false");
      Registry registry = connect();
      established(registry.register(provider(1)));
      established(registry.register(persistent));

      registry.close();

      assertThat(registry.isAvailable()).isFalse();
      eventually(
          () ->
              assertThat(others.getChildren().forPath(providers))
                  .containsExactly(name(persistent)));
      assertThat(failureOf(registry.register(provider(3)).established()))
          .hasMessageContaining("closed");
      done(established(connect().register(persistent)).cancel());
      assertThat(stat(node(persistent))).isNull();
    }

    @Test
    void deletedNodeReturnsEachTime() throws Exception {
      established(connect().register(provider(1)));

      for (int i = 0; i < 3; i++) {
        others.delete().forPath(node(provider(1)));
        eventually(() -> assertThat(stat(node(provider(1)))).isNotNull());
      }
    }

    @Test
    void nodeOfAnotherSessionIsTakenOverWithoutAGap() throws Exception {
      CuratorFramework earlier = plainClient(address);
      earlier
          .create()
          .creatingParentsIfNeeded()
          .withMode(CreateMode.EPHEMERAL)
          .forPath(node(provider(1)));
      long earlierSession = stat(node(provider(1))).getEphemeralOwner();
      var heard = watch(connect());

      established(connect().register(provider(1)));
      earlier.close();

      assertThat(stat(node(provider(1))).getEphemeralOwner()).isNotIn(0L, earlierSession);
      add(provider(2));
      heard.awaitLast(List.of(provider(1), provider(2)));
      assertThat(heard.states).hasSize(2);
    }

    @Test
    void twoProcessesWithOneUrlShareTheNodeWithoutFighting() throws Exception {
      Registry first = connect();
      Registry second = connect();
      Handle firstHandle = established(first.register(provider(1)));
      established(second.register(provider(1)));
      Stat taken = stat(node(provider(1)));

      Thread.sleep(300);
      done(firstHandle.cancel());
      assertThat(stat(node(provider(1)))).isEqualTo(taken);

      established(first.register(provider(1)));
      first.close();
      eventually(
          () ->
              assertThat(stat(node(provider(1))))
                  .isNotNull()
                  .returns(taken.getEphemeralOwner(), Stat::getEphemeralOwner));
    }
  }

  @Nested
  final class Watching {
    @Test
    void followsAFolderThatComesAndGoesWithoutCreatingIt() throws Exception {
      var heard = watch(connect());
      assertThat(heard.states).containsExactly(List.of());
      assertThat(stat(root)).isNull();

      add(provider(1));
      heard.awaitLast(List.of(provider(1)));
      others.delete().deletingChildrenIfNeeded().forPath(root);
      heard.awaitLast(List.of());
      add(provider(2));
      heard.awaitLast(List.of(provider(2)));
    }

    @Test
    void deliversDisabledProvidersAndOtherProtocols() throws Exception {
      URL triple = URL.valueOf("tri://127.0.0.1:3/demo.Greeter");
      List<URL> all = List.of(provider(1, "enabled=false"), provider(2, "disabled=true"), triple);
      for (URL url : all) {
        add(url);
      }

      assertThat(watch(connect()).last()).isEqualTo(all);
    }

    @Test
    void watchesShareEntriesAndHearOnlyOfTheirOwn() throws Exception {
      Registry registry = connect();
      add(provider(1, "group=blue"));
      var blue = watch(registry, consumer("group=blue"), Category.PROVIDERS);
      var any = watch(registry, consumer("group=*"), Category.PROVIDERS);

      add(provider(2, "group=red"));

      any.awaitLast(List.of(provider(1, "group=blue"), provider(2, "group=red")));
      assertThat(blue.states).hasSize(1);
      assertThat(any.last().get(0)).isSameAs(blue.last().get(0));
    }

    @ParameterizedTest
    @CsvSource({"ROUTERS, routers, route", "CONFIGURATORS, configurators, override"})
    void ruleUrlsAreMatchedByGroupAndKeepTheirInnerEncoding(
        Category category, String folder, String protocol) throws Exception {
      String start = protocol + "://0.0.0.0/demo.Greeter?category=" + folder + "&rule=a+%3D%3E+b";
      URL blue = URL.valueOf(start + "&group=blue");
      for (URL rule : List.of(blue, URL.valueOf(start))) {
        create(root + "/demo.Greeter/" + folder + '/' + name(rule));
      }

      assertThat(watch(connect(), consumer("group=blue"), category).last()).containsExactly(blue);
    }

    @ParameterizedTest
    @ValueSource(
        strings = {
          "junk%3Ftoken%3Dsesame",
          "dubbo%3A%2F%2Fhost%3A1%26token%3Dsesame",
          "dubbo%3A%2F%2Fann%3Asesame%40host%3Ax",
          "dubbo%3A%2F%2Fann%3Asesame%3F%40host%3Ax",
          "dubbo%3A%2F%2Fhost%3A1%3Ftoken%3Da%40sesame%zz"
        })
    void malformedEntryIsSkippedWithOneWarningThatKeepsItsSecret(String name) throws Exception {
      create(providers + '/' + name);
      Registry registry = connect();
      var heard = watch(registry);
      watch(registry);

      add(provider(1));

      heard.awaitLast(List.of(provider(1)));
      assertThat(warnings.containing(providers))
          .singleElement()
          .asString()
          .doesNotContain("sesame");
    }

    @Test
    void busyListenerSkipsToTheLatestList() throws Exception {
      Registry registry = connect();
      var heard = watch(registry);
      var gate = new CompletableFuture<Void>();
      notifications.execute(gate::join);

      for (int port = 10; port < 30; port++) {
        established(registry.register(provider(port)));
      }
      // Reads go on meanwhile, and the last of them is due within moments.
      Thread.sleep(200);
      gate.complete(null);

      eventually(() -> assertThat(heard.last()).hasSize(20));
      assertThat(heard.states).hasSizeLessThanOrEqualTo(3);
    }

    @Test
    void listenerRunsOnTheExecutorAndOutlivesItsOwnFailure() throws Exception {
      var threads = new Heard<String>();
      var bug = new IllegalStateException("a bug");
      Consumer<List<URL>> listener =
          list -> {
            threads.accept(Thread.currentThread().getName());
            throw bug;
          };

      Handle handle = connect().watch(CONSUMER, Category.PROVIDERS, listener);

      assertThat(failureOf(handle.established())).isSameAs(bug);
      add(provider(1));
      eventually(
          () -> assertThat(threads.states).containsExactly("notifications", "notifications"));
    }

    @Test
    void cancelledWatchHearsNoMoreAndCanBeMadeAgain() throws Exception {
      Registry registry = connect();
      var cancelled = new Heard<List<URL>>();
      done(established(registry.watch(CONSUMER, Category.PROVIDERS, cancelled)).cancel());
      var again = watch(registry);

      add(provider(1));

      again.awaitLast(List.of(provider(1)));
      assertThat(cancelled.states).containsExactly(List.of());
    }

    @Test
    void listOverAMegabyteIsReadOnceForAllWatchesAndAudits() throws Exception {
      create(providers);
      for (int batch = 0; batch < 5; batch++) {
        var creates = new ArrayList<CuratorOp>();
        for (int i = 1; i <= 100; i++) {
          URL url = provider(batch * 100 + i, "methods=" + "m".repeat(3000));
          creates.add(others.transactionOp().create().forPath(node(url)));
        }
        others.transaction().forOperations(creates);
      }
      Link link = closing(new Link(server()));
      Registry registry = connectAuditingOften(link.address());

      List<URL> list = watch(registry).last();
      assertThat(watch(registry).last()).hasSize(500).isEqualTo(list);

      long afterRead = link.bytesFromServer();
      eventually(() -> assertThat(link.bytesFromServer()).isGreaterThan(afterRead + 200));
      assertThat(link.bytesFromServer()).isBetween(1_500_000L, 2_000_000L);
      assertThat(list.get(0).getParameter("methods")).isSameAs(list.get(1).getParameter("methods"));
    }
  }

  @Nested
  final class Rules {
    private final Heard<Rule> heard = new Heard<>();

    @Test
    void ruleIsFollowedFromCreationToDeletion() throws Exception {
      established(connect().watchRule(ruleKey, heard));
      assertThat(heard.states).containsExactly(new Rule(ruleNode, null));

      write("\uFEFFforce: true".getBytes(UTF_8));
      heard.awaitLast(new Rule(ruleNode, "force: true"));
      write(new byte[0]);
      heard.awaitLast(new Rule(ruleNode, null));
      write("key: 订单".getBytes(StandardCharsets.UTF_16));
      heard.awaitLast(new Rule(ruleNode, "key: 订单"));
      others.delete().forPath(ruleNode);
      heard.awaitLast(new Rule(ruleNode, null));
    }

    @Test
    void undecodableRuleIsReportedAndTheLastGoodTextStays() throws Exception {
      write("good".getBytes(UTF_8));
      established(connectAuditingOften(address).watchRule(ruleKey, heard));

      write("订单".getBytes("GBK"));
      eventually(() -> assertThat(warnings.containing(ruleNode)).isNotEmpty());
      write("better".getBytes(UTF_8));

      heard.awaitLast(new Rule(ruleNode, "better"));
      assertThat(heard.states).extracting(Rule::text).containsExactly("good", "better");
      assertThat(warnings.containing(ruleNode)).singleElement().asString().contains("UTF-8");
    }

    @Test
    void ruleThatWasNeverDecodableCountsAsAbsent() throws Exception {
      write("订单".getBytes("GBK"));

      established(connect().watchRule(ruleKey, heard));

      assertThat(heard.states).containsExactly(new Rule(ruleNode, null));
    }

    private void write(byte[] data) throws Exception {
      others.create().orSetData().creatingParentsIfNeeded().forPath(ruleNode, data);
    }
  }

  @Nested
  final class Logins {
    @Test
    void nodesMadeUnderALoginAreForThatLoginAlone() throws Exception {
      established(connect("ann:sesame@" + address, "").register(provider(1)));

      assertThat(watch(connect(address, "username=ann&password=sesame")).last())
          .containsExactly(provider(1));
      for (String path : List.of(root, providers, node(provider(1)))) {
        assertThatThrownBy(() -> others.getData().forPath(path))
            .isInstanceOf(KeeperException.NoAuthException.class);
      }
    }

    @Test
    void wrongOrMissingLoginFailsTheCheck() {
      established(connect("ann:sesame@" + address, "").register(provider(1)));

      assertThatThrownBy(() -> connect("ann:barley@" + address, ""))
          .isInstanceOf(ConfigurationException.class)
          .hasMessageContainingAll(address, "login of user \"ann\" is wrong")
          .hasMessageNotContaining("barley");
      assertThatThrownBy(() -> connect()).hasMessageContaining("needs a login");
    }

    @Test
    void withoutTheCheckAWrongLoginFailsEachHandleAndKeepsSecrets() {
      established(connect("ann:sesame@" + address, "").register(provider(1)));
      Registry registry = connect("ann:barley@" + address, "check=false");

      Handle write = registry.register(provider(2, "token=oats"));
      Handle read = registry.watch(CONSUMER, Category.PROVIDERS, list -> {});

      for (Handle handle : List.of(write, read)) {
        assertThat(failureOf(handle.established()))
            .hasMessageContainingAll(providers, "login")
            .hasMessageNotContainingAny("barley", "oats")
            .hasNoCause();
        done(handle.cancel());
      }
      assertThat(warnings.containing(providers)).hasSize(2);
      assertThat(warnings.containing("barley")).isEmpty();
      assertThat(warnings.containing("oats")).isEmpty();
    }

    @Test
    void consumerNeedsOnlyToReadAndIsRegisteredOnceItMayWrite() throws Exception {
      CuratorFramework admin = plainClient(address, "admin:sesame");
      var readOnly = new ArrayList<>(ZooDefs.Ids.CREATOR_ALL_ACL);
      readOnly.add(new ACL(ZooDefs.Perms.READ, new Id("world", "anyone")));
      admin.create().withACL(readOnly).forPath(root);
      Registry registry = connect();

      var heard = watch(registry);
      assertThat(failureOf(registry.register(CONSUMER).established()))
          .hasMessageContaining("refuses");
      admin.create().creatingParentsIfNeeded().withACL(readOnly, true).forPath(node(provider(1)));
      heard.awaitLast(List.of(provider(1)));

      admin.setACL().withACL(ZooDefs.Ids.OPEN_ACL_UNSAFE).forPath(root + "/demo.Greeter");
      eventually(() -> assertThat(stat(root + "/demo.Greeter/consumers")).isNotNull());
      assertThat(warnings.containing(root)).hasSize(1);
    }
  }

  @Nested
  final class Disconnects {
    private Link link;

    @BeforeEach
    void openLink() throws IOException {
      link = closing(new Link(server()));
    }

    @Test
    void whatChangedOnEitherSideIsCaughtUpAfterAReconnect() throws Exception {
      Registry registry = connect(link.address(), "");
      add(provider(1));
      Handle leaving = established(registry.register(provider(2)));
      var heard = watch(registry);

      link.cut();
      eventually(() -> assertThat(registry.isAvailable()).isFalse());
      others.delete().forPath(node(provider(1)));
      add(provider(3));
      CompletableFuture<Void> left = leaving.cancel();
      Handle joining = registry.register(provider(4));
      done(registry.register(provider(5)).cancel());
      assertThat(left).isNotDone();
      assertThat(joining.established()).isNotDone();
      assertThat(watch(registry).last()).containsExactly(provider(1), provider(2));
      link.restore();

      done(left);
      established(joining);
      eventually(
          () -> assertThat(heard.last()).containsExactlyInAnyOrder(provider(3), provider(4)));
    }

    @Test
    void nodesAndWatchesReturnAfterTheSessionExpires() throws Exception {
      Registry registry = connect("ann:sesame@" + link.address(), "session=2000");
      CuratorFramework ann = plainClient(address, "ann:sesame");
      established(registry.register(provider(1)));
      var heard = watch(registry);

      link.cut();
      eventually(() -> assertThat(ann.getChildren().forPath(providers)).isEmpty());
      link.restore();

      eventually(() -> assertThat(ann.getChildren().forPath(providers)).hasSize(1));
      ann.create().forPath(node(provider(2)));
      eventually(
          () -> assertThat(heard.last()).containsExactlyInAnyOrder(provider(1), provider(2)));
    }

    @Test
    void closeDoesNotWaitForAFrozenServerAndLeavesNothingPending() {
      Registry registry = connect(link.address(), "");
      Handle registered = established(registry.register(provider(1)));
      link.freeze();
      Handle pending = registry.register(provider(2));
      CompletableFuture<Void> leaving = registered.cancel();

      // The client alone would wait two thirds of the session.
      assertThat(CompletableFuture.runAsync(registry::close))
          .succeedsWithin(Duration.ofSeconds(20));

      assertThat(pending.established()).isCompletedExceptionally();
      assertThat(leaving).isCompleted();
    }
  }

  private Registry connect() {
    return connect(address, "");
  }

  private Registry connectAuditingOften(String address) {
    return connect(url(address, ""), Duration.ofMillis(20));
  }

  private void add(URL provider) throws Exception {
    create(node(provider));
  }

  private void create(String path) throws Exception {
    others.create().creatingParentsIfNeeded().forPath(path);
  }

  private Stat stat(String path) throws Exception {
    return others.checkExists().forPath(path);
  }
}
