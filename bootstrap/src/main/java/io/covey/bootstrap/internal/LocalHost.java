package io.covey.bootstrap.internal;

import io.covey.rpc.ConfigurationException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;

/** Finds the address under which other machines can reach this one, without any traffic. */
final class LocalHost {
  private static final String LOOPBACK = "127.0.0.1";

  private LocalHost() {}

  static String detect() {
    try {
      var candidates = new ArrayList<NetworkInterface>();
      for (var card : Collections.list(NetworkInterface.getNetworkInterfaces())) {
        if (card.isUp() && !card.isLoopback()) {
          candidates.add(card);
        }
      }
      return candidates.stream()
          .sorted(
              Comparator.comparing(LocalHost::isContainerBridge)
                  .thenComparing(NetworkInterface::getIndex))
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> address instanceof Inet4Address && !address.isLinkLocalAddress())
          .map(InetAddress::getHostAddress)
          .findFirst()
          .orElse(LOOPBACK);
    } catch (SocketException e) {
      throw new ConfigurationException("This machine's address cannot be found; set host", e);
    }
  }

  private static boolean isContainerBridge(NetworkInterface card) {
    return card.getName().matches("(docker|br-|veth|virbr).*");
  }
}
