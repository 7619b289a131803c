package io.covey.netty.internal.transport;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Map;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** An application's keys and whom it trusts, read once from PEM files. Thread-safe. */
public final class Tls {
  /** Begins the name of each setting, none of which may leave the process. */
  public static final String PREFIX = "ssl.";

  /** On a port, and so in its providers' URLs. */
  public static final Setting<Boolean> ENABLED = Setting.flag("ssl-enabled", false);

  /** The first byte that a TLS client sends. */
  public static final byte HANDSHAKE = 0x16;

  private static final String SERVER = PREFIX + "server-";
  private static final String CLIENT = PREFIX + "client-";
  private static final String CHAIN = "key-cert-chain-path";
  private static final String KEY = "private-key-path";
  private static final String PASSWORD = "key-password";
  private static final String TRUST = "trust-cert-collection-path";
  private static final String CLASSPATH = "classpath:";

  private final URL settings;
  private final ClassLoader loader;
  private final @Nullable SslContext server;
  private final boolean alwaysDials;
  private final boolean verifiesHost;

  @GuardedBy("this")
  private @Nullable SslContext client;

  /** Throws {@link ConfigurationException} if a file or a password is bad. */
  Tls(URL application, ClassLoader loader) {
    this.settings = application;
    this.loader = loader;
    // Anyone can get a certificate from a public authority, so there only the name proves anything.
    this.verifiesHost = Setting.flag(CLIENT + "verify-host", !has(CLIENT + TRUST)).from(settings);
    this.alwaysDials = hasAny(settings.getParameters(), CLIENT);
    this.server = serves(settings.getParameters()) ? serverContext() : null;
    this.client = alwaysDials ? clientContext() : null;
  }

  /** Whether an application with these settings serves with TLS unless a port says otherwise. */
  public static boolean serves(Map<String, String> application) {
    return hasAny(application, SERVER);
  }

  private static boolean hasAny(Map<String, String> settings, String side) {
    return settings.entrySet().stream()
        .anyMatch(setting -> setting.getKey().startsWith(side) && !setting.getValue().isEmpty());
  }

  /** Whether the port uses TLS. Throws {@link ConfigurationException} if it should but cannot. */
  public boolean guards(URL port) {
    boolean enabled = ENABLED.from(port);
    if (enabled && server == null) {
      throw ConfigurationException.badValue(
          ENABLED.name(), "true", "false, or " + SERVER + CHAIN + " and " + SERVER + KEY);
    }
    return enabled;
  }

  /** A registry entry can turn TLS on, but never off. */
  public boolean isUsedFor(URL provider) {
    return alwaysDials || ENABLED.from(provider);
  }

  public SslHandler accept(ByteBufAllocator allocator) {
    return requireNonNull(server).newHandler(allocator);
  }

  public synchronized SslHandler dial(ByteBufAllocator allocator, String host, int port) {
    if (client == null) {
      client = clientContext();
    }
    SslHandler handler = client.newHandler(allocator, host, port);
    // Said either way, as Netty 4.1 and 4.2 have opposite defaults.
    SSLParameters parameters = handler.engine().getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm(verifiesHost ? "HTTPS" : "");
    handler.engine().setSSLParameters(parameters);
    return handler;
  }

  private SslContext serverContext() {
    SslContextBuilder builder = withKey(SERVER, SslContextBuilder::forServer);
    return build(
        SERVER, builder.clientAuth(has(SERVER + TRUST) ? ClientAuth.REQUIRE : ClientAuth.NONE));
  }

  private SslContext clientContext() {
    SslContextBuilder builder = SslContextBuilder.forClient();
    boolean hasKey = has(CLIENT + CHAIN) || has(CLIENT + KEY);
    return build(CLIENT, hasKey ? withKey(CLIENT, builder::keyManager) : builder);
  }

  private interface KeyReader {
    SslContextBuilder read(InputStream chain, InputStream key, @Nullable String password);
  }

  private SslContextBuilder withKey(String side, KeyReader reader) {
    // Read alone first, so that what fails below is the key.
    readCertificates(side + CHAIN, SslContextBuilder.forClient());
    InputStream chain = open(side + CHAIN);
    InputStream key = open(side + KEY);
    String password = has(side + PASSWORD) ? settings.getParameter(side + PASSWORD) : null;
    try {
      SslContextBuilder builder = reader.read(chain, key, password);
      if (!KeyPairs.match(open(side + CHAIN), open(side + KEY), password)) {
        throw bad(side + KEY, "the key of the first certificate in " + side + CHAIN);
      }
      return builder;
    } catch (IllegalArgumentException | GeneralSecurityException | IOException e) {
      throw bad(
          side + KEY,
          password == null
              ? "a PKCS #8 key in PEM, with " + side + PASSWORD + " if it is encrypted"
              : "an encrypted PKCS #8 key in PEM that " + side + PASSWORD + " opens");
    }
  }

  private void readCertificates(String setting, SslContextBuilder trusting) {
    InputStream certificates = open(setting);
    try {
      trusting.trustManager(certificates);
    } catch (IllegalArgumentException e) {
      throw bad(setting, "X.509 certificates in PEM");
    }
  }

  private SslContext build(String side, SslContextBuilder builder) {
    if (has(side + TRUST)) {
      readCertificates(side + TRUST, builder);
    }
    try {
      return builder.sslProvider(SslProvider.JDK).build();
    } catch (SSLException e) {
      throw new ConfigurationException(
          "Cannot use " + side + CHAIN + ": " + Transport.reason(e), e);
    }
  }

  private boolean has(String setting) {
    return !settings.getParameter(setting, "").isEmpty();
  }

  private InputStream open(String setting) {
    String path = settings.getParameter(setting, "");
    if (path.contains("-----BEGIN")) { // It must not be quoted.
      throw new ConfigurationException(setting + " holds PEM text; expected the path of a file");
    }
    try (InputStream in = stream(path)) {
      return new ByteArrayInputStream(in.readAllBytes());
    } catch (IOException | IllegalArgumentException e) {
      throw bad(setting, "a file or classpath: resource that can be read");
    }
  }

  private InputStream stream(String path) throws IOException {
    if (!path.startsWith(CLASSPATH)) {
      return Files.newInputStream(
          path.startsWith("file:") ? Path.of(URI.create(path)) : Path.of(path));
    }
    InputStream in = loader.getResourceAsStream(path.replaceFirst(CLASSPATH + "/?", ""));
    if (in == null) {
      throw new FileNotFoundException(path);
    }
    return in;
  }

  private ConfigurationException bad(String setting, String expected) {
    return ConfigurationException.badValue(setting, settings.getParameter(setting, ""), expected);
  }
}
