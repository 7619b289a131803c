package io.covey.cluster.internal.rule;

import io.covey.rpc.URL;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An address in a rule: a host, {@code 192.0.2.*}, {@code 192.0.2.2-3} or CIDR, with any port. */
final class AddressPattern {
  static final String ANY_HOST = "0.0.0.0";

  private static final Pattern PARTS =
      Pattern.compile("(\\[[^]]+]|[^:\\s]+)(?::(\\*|[0-9]{1,5}))?|([0-9a-fA-F:./]+)");
  private static final Pattern IPV4 = Pattern.compile("([0-9]{1,3}\\.){3}[0-9]{1,3}");
  private static final Pattern OCTET_RANGE = Pattern.compile("([0-9]{1,3})-([0-9]{1,3})");

  private AddressPattern() {}

  static Predicate<URL> parse(String pattern) {
    Matcher parts = PARTS.matcher(pattern);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "address is \"" + pattern + "\"; expected a host, host:port or CIDR");
    }
    Predicate<String> host = host(bare(parts.group(parts.group(1) == null ? 3 : 1)));
    String port = parts.group(2);
    int number = port == null || port.equals("*") ? 0 : Integer.parseInt(port);
    return url -> (number == 0 || number == url.getPort()) && host.test(bare(url.getHost()));
  }

  private static String bare(String host) {
    return host.startsWith("[") && host.endsWith("]") ? host.substring(1, host.length() - 1) : host;
  }

  private static Predicate<String> host(String pattern) {
    if (pattern.equals(ANY_HOST) || pattern.equals("*")) {
      return host -> true;
    } else if (pattern.contains("/")) {
      return network(pattern);
    } else if (!pattern.matches("[0-9.*-]+") || IPV4.matcher(pattern).matches()) {
      return pattern::equalsIgnoreCase;
    }
    String[] wanted = pattern.split("\\.", -1);
    return host -> {
      String[] octets = host.split("\\.", -1);
      return IPV4.matcher(host).matches()
          && (wanted.length == octets.length || pattern.endsWith("*"))
          && IntStream.range(0, Math.min(wanted.length, octets.length))
              .allMatch(i -> octetMatches(wanted[i], octets[i]));
    };
  }

  private static boolean octetMatches(String pattern, String octet) {
    Matcher range = OCTET_RANGE.matcher(pattern);
    int value = Integer.parseInt(octet);
    return range.matches()
        ? value >= Integer.parseInt(range.group(1)) && value <= Integer.parseInt(range.group(2))
        : pattern.equals("*") || pattern.equals(octet);
  }

  private static Predicate<String> network(String cidr) {
    String[] parts = cidr.split("/", 2);
    byte[] network = literal(parts[0]);
    if (network == null
        || !parts[1].matches("[0-9]{1,3}")
        || Integer.parseInt(parts[1]) > network.length * 8) {
      throw new IllegalArgumentException(
          "address is \"" + cidr + "\"; expected a network such as 192.0.2.0/24");
    }
    int hostBits = network.length * 8 - Integer.parseInt(parts[1]);
    BigInteger prefix = new BigInteger(1, network).shiftRight(hostBits);
    return host -> {
      byte[] address = literal(host);
      return address != null
          && address.length == network.length
          && new BigInteger(1, address).shiftRight(hostBits).equals(prefix);
    };
  }

  /** The bytes of an IP address, or null for anything else. Never asks DNS. */
  private static byte @Nullable [] literal(String host) {
    if (IPV4.matcher(host).matches()) {
      String[] octets = host.split("\\.", -1);
      byte[] bytes = new byte[octets.length];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) Integer.parseInt(octets[i]);
      }
      return bytes;
    }
    try {
      // In brackets it is parsed as an IPv6 literal or refused.
      return host.matches("[0-9a-fA-F.]*:[0-9a-fA-F:.]+")
          ? InetAddress.getAllByName('[' + host + ']')[0].getAddress()
          : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }
}
