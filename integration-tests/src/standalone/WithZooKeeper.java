import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** Runs a command with the address of a fresh ZooKeeper in the variable {@code ZOOKEEPER}. */
final class WithZooKeeper {
  private WithZooKeeper() {}

  public static void main(String[] command) throws Exception {
    Map<String, Object> loopback = Map.of("clientPortAddress", "127.0.0.1");
    var spec = new InstanceSpec(null, -1, -1, -1, true, -1, -1, -1, loopback, "127.0.0.1");
    int status;
    try (var server = new TestingServer(spec, true)) {
      var builder = new ProcessBuilder(command).inheritIO();
      builder.environment().put("ZOOKEEPER", server.getConnectString());
      Process process = builder.start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      if (!process.waitFor(3, TimeUnit.MINUTES)) {
        System.err.println("The command did not exit within three minutes");
        process.destroyForcibly();
      }
      status = process.waitFor();
    }
    System.exit(status);
  }
}
