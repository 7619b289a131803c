package io.covey;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * The settings that a service, a reference and a single method have in common. A method's value
 * wins over an interface's, and at each level the consumer's over the provider's. Not thread-safe.
 *
 * @param <B> the builder itself
 */
public abstract class CallSettings<B extends CallSettings<B>> {
  final Map<String, String> parameters = new HashMap<>();

  CallSettings() {}

  /** The strategy's name. The default is {@code failover}. */
  public final B cluster(String strategy) {
    return parameter("cluster", strategy);
  }

  /** How long each attempt may take, in whole milliseconds. The default is one second. */
  public final B timeout(Duration timeout) {
    return parameter("timeout", String.valueOf(timeout.toMillis()));
  }

  /** How long a call may take with all its attempts and nested calls. The default is no limit. */
  public final B deadline(Duration deadline) {
    return parameter("deadline", String.valueOf(deadline.toMillis()));
  }

  /** How many attempts may follow the first. The default is 2. */
  public final B retries(int retries) {
    return parameter("retries", String.valueOf(retries));
  }

  /** The balancer's name. The default is {@code random}. */
  public final B loadBalance(String balancer) {
    return parameter("loadbalance", balancer);
  }

  /** Whether calls stay with one provider for as long as it works. The default is false. */
  public final B sticky(boolean sticky) {
    return parameter("sticky", String.valueOf(sticky));
  }

  /**
   * False limits every strategy to repeating attempts that provably did not run. The default is
   * true.
   */
  public final B idempotent(boolean idempotent) {
    return parameter("idempotent", String.valueOf(idempotent));
  }

  /**
   * What answers when the call fails: {@code true}, a class, {@code return ...} and so on. By
   * default nothing does.
   */
  public final B mock(String mock) {
    return parameter("mock", mock);
  }

  /** How the answers of several groups are merged: {@code true}, a name or {@code .method}. */
  public final B merger(String merger) {
    return parameter("merger", merger);
  }

  /** Sets any setting by its name in the settings reference, or a parameter of your own. */
  @SuppressWarnings("unchecked") // Only this package extends it, each class with itself as B.
  public final B parameter(String key, String value) {
    parameters.put(key, Parameters.checked(key, value));
    return (B) this;
  }
}
