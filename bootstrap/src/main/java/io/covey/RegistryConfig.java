package io.covey;

import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;

/** Where a registry is, and how to use it. Immutable: each method returns a changed copy. */
public final class RegistryConfig {
  private final String address;
  private final Map<String, String> parameters;

  private RegistryConfig(String address, Map<String, String> parameters) {
    this.address = address;
    this.parameters = parameters;
  }

  /**
   * A registry at an address such as {@code zookeeper://zk1:2181,zk2:2181} or {@code
   * nacos://nacos1:8848}. Commas or {@code ?backup=} list the servers of one ensemble; {@code |} or
   * {@code ;} separate different registries. The protocol defaults to {@code zookeeper}, the port
   * to its usual one; {@code N/A} is none.
   */
  public static RegistryConfig of(String address) {
    return new RegistryConfig(address.strip(), Map.of());
  }

  /** The name by which a service or reference can choose this registry. */
  public RegistryConfig id(String id) {
    return parameter("id", id);
  }

  /** Logs in; with ZooKeeper, by its digest scheme. */
  public RegistryConfig login(String username, String password) {
    return parameter("username", username).parameter("password", password);
  }

  /** Whether start-up fails if the registry is unreachable. The default is true. */
  public RegistryConfig check(boolean check) {
    return parameter("check", String.valueOf(check));
  }

  /** Sets any other setting, such as {@code session}. One in the address wins over it. */
  public RegistryConfig parameter(String key, String value) {
    return new RegistryConfig(address, Parameters.with(parameters, key, value));
  }

  List<URL> toUrls() {
    return RegistryAddresses.parse(address, parameters);
  }
}
