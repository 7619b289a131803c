package io.covey.zookeeper;

import java.net.InetSocketAddress;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The contract on a server that is running already, such as one of another version. */
@EnabledIfSystemProperty(named = "zookeeper.port", matches = "\\d+")
final class OtherServerContractTest extends ZooKeeperContract {
  @Override
  InetSocketAddress server() {
    return InetSocketAddress.createUnresolved("127.0.0.1", Integer.getInteger("zookeeper.port"));
  }
}
