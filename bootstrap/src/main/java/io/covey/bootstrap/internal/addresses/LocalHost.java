package io.covey.bootstrap.internal.addresses;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the address under which other machines can reach this one, without any traffic. */
public final class LocalHost {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String PREFERRED = "dubbo.network.interface.preferred";
  private static final String IGNORED = "dubbo.network.interface.ignored";

  private LocalHost() {}

  public static String detect() {
    return detect(Deployment.current());
  }

  public static String detect(Deployment deployment) {
    List<NetworkInterface> cards = cardsThatAreUp();
    Optional<String> preferred = deployment.get(PREFERRED);
    if (preferred.isPresent()) {
      return firstAddress(cards.stream().filter(card -> card.getName().equals(preferred.get())))
          .orElseThrow(
              () ->
                  ConfigurationException.badValue(
                      PREFERRED,
                      preferred.get(),
                      "an interface with an IPv4 address, of "
                          + cards.stream().map(NetworkInterface::getName).toList()));
    }
    Setting<Pattern> patterns =
        Setting.of(
            IGNORED,
            Pattern.compile(""),
            "names or regular expressions",
            text -> Pattern.compile(String.join("|", Text.commaList(text))));
    Pattern ignored = patterns.parse(IGNORED, deployment.get(IGNORED).orElse(""));
    return firstAddress(
            cards.stream()
                .filter(card -> card.inetAddresses().noneMatch(InetAddress::isLoopbackAddress))
                .filter(card -> !ignored.matcher(card.getName()).matches())
                .sorted(
                    Comparator.comparing(LocalHost::isContainerBridge)
                        .thenComparing(NetworkInterface::getIndex)))
        .orElse(LOOPBACK);
  }

  /**
   * Whether the host is known to be another machine's, such as a public address in front of NAT.
   */
  public static boolean isForeign(String host) {
    try {
      InetAddress address = InetAddress.getAllByName(host)[0];
      return !address.isLoopbackAddress()
          && !address.isAnyLocalAddress()
          && NetworkInterface.getByInetAddress(address) == null;
    } catch (IOException unknown) {
      return false; // Binding will say what is wrong with it.
    }
  }

  private static List<NetworkInterface> cardsThatAreUp() {
    try {
      var cards = new ArrayList<NetworkInterface>();
      for (NetworkInterface card : Collections.list(NetworkInterface.getNetworkInterfaces())) {
        if (card.isUp()) {
          cards.add(card);
        }
      }
      return cards;
    } catch (SocketException e) {
      throw new ConfigurationException("This machine's address cannot be found; set host", e);
    }
  }

  private static Optional<String> firstAddress(Stream<NetworkInterface> cards) {
    return cards
        .flatMap(NetworkInterface::inetAddresses)
        .filter(address -> address instanceof Inet4Address && !address.isLinkLocalAddress())
        .map(InetAddress::getHostAddress)
        .findFirst();
  }

  private static boolean isContainerBridge(NetworkInterface card) {
    return card.getName().matches("(docker|br-|veth|virbr).*");
  }
}
