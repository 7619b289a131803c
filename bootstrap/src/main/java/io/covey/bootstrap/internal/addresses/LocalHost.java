package io.covey.bootstrap.internal.addresses;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the address under which other machines can reach this one, without any traffic. */
public final class LocalHost {
  private static final Logger log = LoggerFactory.getLogger(LocalHost.class);
  private static final String LOOPBACK = "127.0.0.1";
  private static final String PREFERRED = "dubbo.network.interface.preferred";
  private static final String IGNORED = "dubbo.network.interface.ignored";

  private LocalHost() {}

  /** A setting's host as a URL holds it, which is in brackets for an IPv6 address. */
  public static String parse(String key, String value) {
    Setting<String> host =
        Setting.of(
            key,
            "",
            "a host without a port",
            text -> {
              boolean bareIpv6 =
                  text.indexOf(':') != text.lastIndexOf(':') && !text.startsWith("[");
              String bracketed = bareIpv6 ? '[' + text + ']' : text;
              if (!URL.valueOf("any://" + bracketed).getHost().equals(bracketed)) {
                throw new IllegalArgumentException();
              }
              return bracketed;
            });
    return host.parse(key, value);
  }

  /** Whether the host stands for all of this machine's addresses. */
  public static boolean isWildcard(String host) {
    return host.equals("0.0.0.0") || host.matches("\\[[0:]+]");
  }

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
                      "an interface with an address, of "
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
                .sorted(Comparator.comparing(NetworkInterface::getIndex)))
        .orElseGet(
            () -> {
              log.info(
                  "This machine has no address but {}, which other machines cannot reach; set host if it has one",
                  LOOPBACK);
              return LOOPBACK;
            });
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

  /** IPv6 only if there is no IPv4, which more consumers can reach. */
  private static Optional<String> firstAddress(Stream<NetworkInterface> cards) {
    return cards
        .flatMap(card -> card.inetAddresses().map(address -> Map.entry(card, address)))
        .filter(each -> !each.getValue().isLinkLocalAddress())
        .sorted(
            Comparator.comparing(
                    (Map.Entry<NetworkInterface, InetAddress> each) ->
                        isContainerBridge(each.getKey()))
                .thenComparing(each -> !(each.getValue() instanceof Inet4Address)))
        // The JDK appends the interface to every IPv6 address, which means nothing elsewhere.
        .map(each -> parse("host", each.getValue().getHostAddress().replaceFirst("%.*", "")))
        .findFirst();
  }

  private static boolean isContainerBridge(NetworkInterface card) {
    return card.getName().matches("(docker|br-|veth|virbr).*");
  }
}
