package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.example.FriendlyGreeter;
import com.example.Greeter;
import com.sun.net.httpserver.HttpServer;
import io.covey.Covey;
import io.covey.rpc.GenericService;
import io.covey.rpc.RpcException;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * The status page in headless Chromium. The network namespace has no way out, so the page can fetch
 * nothing from outside.
 */
@EnabledIfSystemProperty(named = "covey.browser", matches = "true")
@ExtendWith(NetworkGuard.class)
class StatusPageTest {
  private static final String MARKUP_NAME = "<b>example.Bold";
  private static final String MARKUP_MESSAGE =
      "</td><img src=x onerror=\"document.title='hacked'\"><script>document.title='hacked'</script>";
  private static final String TOKEN = "a-long-enough-secret";

  private static ChromeDriverService driver;
  private static RemoteWebDriver browser;

  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private Fleet fleet;

  @BeforeAll
  static void startBrowser(@TempDir Path profile) throws Exception {
    driver =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver"))
            .usingAnyFreePort()
            .build();
    driver.start();
    var options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--window-size=1280,1180",
                "--user-data-dir=" + profile)
            // In the namespace the user is root, for whom Chromium has no sandbox.
            .addArguments("--no-sandbox")
            .addArguments("--host-resolver-rules=MAP evil.test 127.0.0.1");
    browser = new RemoteWebDriver(driver.getUrl(), options, false);
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
  }

  @AfterAll
  static void stopBrowser() {
    try (var service = driver) {
      browser.quit();
    }
  }

  @BeforeEach
  void startRegistry() throws Exception {
    fleet = new Fleet();
    owned.push(fleet);
  }

  @AfterEach
  void stop() throws Exception {
    while (!owned.isEmpty()) {
      owned.pop().close();
    }
  }

  private Covey.Builder application(String name) {
    return Covey.builder(name).host("127.0.0.1").port(0).registry(fleet.registry());
  }

  private Covey start(Covey.Builder builder) {
    Covey covey = builder.build();
    owned.push(covey);
    return covey;
  }

  private static void open(Covey covey) {
    browser.get(covey.adminAddress().orElseThrow().toString());
  }

  private static void awaitText(String id, String... words) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInSameThread()
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(browser.findElement(By.id(id)).getText()).contains(words));
  }

  @Test
  void markupFromPeersAndTheRegistryStaysText() {
    GenericService thrower =
        (method, types, arguments) -> {
          throw new IllegalStateException(MARKUP_MESSAGE + " token=hunter2");
        };
    Covey covey = start(application("<i>web").parameter("admin.port", "0"));
    covey.genericService(MARKUP_NAME, thrower).group("<u>north").export();
    GenericService reference =
        covey.genericReference(MARKUP_NAME).group("*").timeout(Duration.ofMinutes(1)).get();
    assertThatThrownBy(() -> reference.$invoke("<s>pay", null, new Object[] {"private-argument"}))
        .hasMessageContaining("hunter2");

    open(covey);

    awaitText("references", "<u>north/" + MARKUP_NAME);
    awaitText("services", MARKUP_NAME);
    awaitText("failures", MARKUP_MESSAGE, "<s>pay", "token=***");
    assertThat(browser.findElements(By.cssSelector("body :is(b, i, u, s, img, script)"))).isEmpty();
    assertThat(browser.getTitle()).startsWith("<i>web");
    assertThat(browser.getPageSource()).doesNotContain("hunter2", "private-argument");
  }

  /** Leaves {@code target/status-page.png}, which the manual shows. */
  @Test
  void itShowsAFleetInTroubleAndUpdatesItself() throws Exception {
    Greeter sleepy =
        name -> {
          LockSupport.parkNanos(Duration.ofMillis(name.equals("Zed") ? 3_000 : 1).toNanos());
          return name;
        };
    var addresses =
        Stream.generate(
                () ->
                    start(application("greetings"))
                        .service(Greeter.class, sleepy)
                        .warmup(Duration.ZERO)
                        .export()
                        .urls()
                        .get(0)
                        .getAddress())
            .limit(3)
            .toList();
    Covey web = start(application("web").parameter("admin.port", "0"));

    web.genericService("com.example.Checkout", (method, types, arguments) -> "done").export();
    GenericService served =
        web.genericReference("com.example.Checkout").timeout(Duration.ofMinutes(1)).get();
    Greeter greeter = web.reference(Greeter.class).retries(1).timeout(Duration.ofSeconds(1)).get();
    open(web);
    awaitText("references", "healthy", "Retry budget", "Failback queue");
    awaitText("failures", "No call has failed");

    new Cli(fleet.registry()).run("disable com.example.Greeter " + addresses.get(2)).exits(0);
    awaitText("references", "excluded", "disabled");
    for (int i = 0; i < 300; i++) {
      greeter.greet("Ann");
      served.$invoke("pay", null, new Object[0]);
    }
    assertThatThrownBy(() -> greeter.greet("Zed")).isInstanceOf(RpcException.class);

    awaitText("failures", "timeout", "retries=1", addresses.get(0), addresses.get(1));
    awaitText("services", "registered", "workers busy");
    Files.write(Path.of("target", "status-page.png"), browser.getScreenshotAs(OutputType.BYTES));

    web.close();
    awaitText("trouble", "out of date");
  }

  @Test
  void withATokenItAsksForThatAndCanThenTakeTheInstanceOffline() {
    Covey covey =
        start(application("shop").parameter("admin.port", "0").parameter("admin.token", TOKEN));
    covey.service(Greeter.class, new FriendlyGreeter()).export();
    open(covey);
    awaitText("login", "admin.token");
    assertThat(browser.getPageSource()).doesNotContain("Greeter");

    browser.findElement(By.id("token")).sendKeys(TOKEN + '\n');
    awaitText("toggle", "Take offline");
    browser.findElement(By.id("toggle")).click();
    browser.switchTo().alert().accept();

    awaitText("outcome", "no call is running");
    awaitText("summary", "not ready", "offline");
    assertThat(covey.snapshot().services().get(0).registered()).isFalse();
  }

  @Test
  void anotherSiteInTheSameBrowserCanNeitherReadNorChangeAnything() throws Exception {
    Covey covey = start(application("shop").parameter("admin.port", "0"));
    covey.service(Greeter.class, new FriendlyGreeter()).export();
    HttpServer site =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    site.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    site.start();
    owned.push(() -> site.stop(0));
    browser.get("http://evil.test:" + site.getAddress().getPort());

    Object read =
        browser.executeAsyncScript(
            """
        const [admin, done] = arguments;
        fetch(admin + 'offline', {method: 'POST', mode: 'no-cors'}).catch(() => {})
          .then(() => fetch(admin + 'snapshot')).then(reply => reply.text()).then(done, () => done('refused'));
        """,
            covey.adminAddress().orElseThrow().toString());

    assertThat(read).isEqualTo("refused");
    assertThat(covey.snapshot().notReadyBecause()).isEmpty();

    // The site's own name, pointed at this machine.
    browser.get("http://evil.test:" + covey.adminAddress().orElseThrow().getPort());
    awaitText("trouble", "only as localhost");
    assertThat(browser.getPageSource()).doesNotContain("Greeter");
  }
}
