package io.covey.zookeeper.internal.connection;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import io.covey.zookeeper.EmbeddedServer;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.Test;

final class ServerFinderTest {
  @Test
  void silentMemberOfTheEnsembleIsPassedOver() throws Exception {
    try (TestingServer server = EmbeddedServer.start();
        var silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      URL url =
          URL.valueOf(
              "zookeeper://127.0.0.1:"
                  + silent.getLocalPort()
                  + "?backup="
                  + server.getConnectString());
      var finder =
          new ServerFinder(
              Ensemble.of(url).servers(), new ServerProbe(ClientSettings.of(url)), problems -> {});

      // Two turns, so that one of them starts with the silent member.
      for (int turn = 0; turn < 2; turn++) {
        assertThat(finder.next(0).getPort()).isEqualTo(server.getPort());
        finder.onConnected();
      }
    }
  }
}
