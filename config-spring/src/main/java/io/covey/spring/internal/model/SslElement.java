package io.covey.spring.internal.model;

import io.covey.SslConfig;
import io.covey.internal.setting.Setting;
import java.util.stream.Stream;

/** Reads {@code <dubbo:ssl>}. */
final class SslElement {
  private static final Setting<Boolean> VERIFY_HOST = Setting.flag("client-verify-host", false);
  private static final String CHAIN = "-key-cert-chain-path";
  private static final String KEY = "-private-key-path";
  private static final String PASSWORD = "-key-password";
  private static final String TRUST = "-trust-cert-collection-path";

  private SslElement() {}

  static SslConfig toConfig(ConfigElement ssl) {
    SslConfig config = SslConfig.create();
    if (hasKey(ssl, "server")) {
      config =
          config.serverKey(
              ssl.require("server" + CHAIN),
              ssl.require("server" + KEY),
              ssl.get("server" + PASSWORD));
    }
    if (hasKey(ssl, "client")) {
      config =
          config.clientKey(
              ssl.require("client" + CHAIN),
              ssl.require("client" + KEY),
              ssl.get("client" + PASSWORD));
    }
    if (ssl.get("server" + TRUST) != null) {
      config = config.serverTrust(ssl.require("server" + TRUST));
    }
    if (ssl.get("client" + TRUST) != null) {
      config = config.clientTrust(ssl.require("client" + TRUST));
    }
    return ssl.get(VERIFY_HOST.name()) == null
        ? config
        : config.clientVerifyHost(ssl.get(VERIFY_HOST));
  }

  private static boolean hasKey(ConfigElement ssl, String side) {
    return Stream.of(CHAIN, KEY, PASSWORD).anyMatch(part -> ssl.get(side + part) != null);
  }
}
