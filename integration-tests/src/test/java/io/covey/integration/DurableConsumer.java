package io.covey.integration;

import com.example.Greeter;
import io.covey.Covey;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.RpcContext;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A consumer in a JVM of its own: greets each line of its input, and says when that returned. */
final class DurableConsumer {
  static final String SAYS = "consumer: ";

  private DurableConsumer() {}

  /** Takes the registry and the folder. */
  public static void main(String[] args) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    try (Covey covey = Covey.builder("web").host("127.0.0.1").registry(args[0]).build()) {
      Greeter greeter =
          covey
              .reference(Greeter.class)
              .cluster("failback")
              .retries(10_000)
              .check(false)
              .parameter("failback.period", "200")
              .parameter("failback.store", args[1])
              .get();
      System.out.println(SAYS + "ready");
      for (String name = input.readLine(); name != null; name = input.readLine()) {
        RpcContext.getClientAttachment().setObjectAttachment("sizes", List.of(1L, 2L));
        System.out.println(SAYS + greeter.greet(name));
      }
    } catch (ConfigurationException e) {
      System.out.println(SAYS + e.getMessage());
    }
  }
}
