package io.covey.zookeeper.internal.connection;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.security.auth.login.Configuration;
import org.apache.zookeeper.client.ZKClientConfig;
import org.apache.zookeeper.common.ClientX509Util;
import org.apache.zookeeper.common.X509Exception;
import org.jspecify.annotations.Nullable;

/**
 * How ZooKeeper's client is set up: its own system properties, under the registry's settings.
 *
 * @param tls null for plaintext
 */
public record ClientSettings(ZKClientConfig config, @Nullable SSLContext tls) {
  /** The client's own limit of 1 MB is reached by a folder of some 2,000 providers. */
  private static final int MAX_REPLY_BYTES = 64 << 20;

  private static final String TLS_PREFIX = "ssl.";
  private static final String KEYS = "ssl.keyStore";
  private static final String TRUST = "ssl.trustStore";
  private static final String VERIFY = "ssl.hostnameVerification";

  /** ZooKeeper's own names, without their prefix. */
  private static final List<String> TLS_SETTINGS =
      List.of(
          KEYS + ".location",
          KEYS + ".password",
          KEYS + ".type",
          TRUST + ".location",
          TRUST + ".password",
          TRUST + ".type",
          VERIFY);

  /** Throws {@link ConfigurationException} if a setting, or a file that it names, is bad. */
  public static ClientSettings of(URL registry) {
    var config = new ZKClientConfig();
    if (System.getProperty(ZKClientConfig.JUTE_MAXBUFFER) == null) {
      config.setProperty(ZKClientConfig.JUTE_MAXBUFFER, String.valueOf(MAX_REPLY_BYTES));
    }
    if (!hasSaslLogin(config)) {
      // SASL begins with a reverse DNS lookup, which can outlast the whole connect timeout.
      config.setProperty(ZKClientConfig.ENABLE_CLIENT_SASL_KEY, "false");
    }
    boolean implied = config.getBoolean(ZKClientConfig.SECURE_CLIENT);
    for (var setting : registry.getParameters().entrySet()) {
      String key = setting.getKey();
      if (TLS_SETTINGS.contains(key)) {
        String value =
            key.equals(VERIFY)
                ? Setting.flag(VERIFY, true).from(registry).toString()
                : setting.getValue();
        config.setProperty("zookeeper." + key, value);
        implied = true;
      } else if (key.startsWith(TLS_PREFIX)) {
        throw new ConfigurationException(
            "The registry has no setting %s; expected one of %s"
                .formatted(Text.printable(key), TLS_SETTINGS));
      }
    }
    boolean secure = Setting.flag("ssl-enabled", implied).from(registry);
    config.setProperty(ZKClientConfig.SECURE_CLIENT, String.valueOf(secure));
    if (secure) {
      config.setProperty(
          ZKClientConfig.ZOOKEEPER_CLIENT_CNXN_SOCKET,
          "org.apache.zookeeper.ClientCnxnSocketNetty");
    }
    return new ClientSettings(config, secure ? readStores(config) : null);
  }

  private static SSLContext readStores(ZKClientConfig config) {
    try (var stores = new ClientX509Util()) {
      return stores.createSSLContext(config);
    } catch (X509Exception | IllegalArgumentException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      String store = e.getCause() instanceof X509Exception.KeyManagerException ? KEYS : TRUST;
      throw ConfigurationException.badValue(
          "registry " + store + ".location",
          config.getProperty("zookeeper." + store + ".location", ""),
          "a .pem, .p12 or .jks file that %s.password opens (%s)"
              .formatted(store, Text.printable(root)));
    }
  }

  private static boolean hasSaslLogin(ZKClientConfig config) {
    String section =
        config.getProperty(
            ZKClientConfig.LOGIN_CONTEXT_NAME_KEY, ZKClientConfig.LOGIN_CONTEXT_NAME_KEY_DEFAULT);
    try {
      return Configuration.getConfiguration().getAppConfigurationEntry(section) != null;
    } catch (SecurityException brokenLoginFile) {
      // Someone meant to log in, and ZooKeeper's client will say what is wrong with the file.
      return true;
    }
  }

  /** Otherwise ZooKeeper's own trust manager checks the name, or nobody does. */
  boolean jdkVerifiesHost() {
    return config.getBoolean("zookeeper." + VERIFY, true)
        && config.getBoolean("zookeeper.fips-mode", true);
  }

  int maxReplyBytes() {
    return config.getInt(ZKClientConfig.JUTE_MAXBUFFER, MAX_REPLY_BYTES);
  }
}
