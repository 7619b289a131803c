package io.covey.cluster.internal.strategy;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcContext;
import java.util.function.Supplier;

/**
 * How many attempts may follow a call's first.
 *
 * @param limit the setting that says so, for the error when they are used up
 */
public record Retries(int count, Supplier<String> limit) {
  /** The call's own value, from {@link RpcContext}, if it has one; else the configured one. */
  public static Retries of(Invocation invocation, MethodSettings settings) {
    String own = invocation.getAttachment(Settings.RETRIES.name());
    return own == null
        ? new Retries(settings.get(Settings.RETRIES), () -> settings.explain(Settings.RETRIES))
        : new Retries(
            Settings.parseForCall(Settings.RETRIES, own),
            () -> "retries=" + own + " (set for this call)");
  }
}
