package io.covey.netty.internal.transport;

import io.covey.internal.setting.Setting;
import io.covey.rpc.URL;

/**
 * What either end of a connection can set.
 *
 * @param payloadBytes the largest body to send or accept
 * @param heartbeatMillis how much quiet calls for a heartbeat; 0 for never
 */
public record ConnectionSettings(int payloadBytes, int heartbeatMillis) {
  /** A peer that is silent for this many heartbeat periods is taken for dead. */
  public static final int SILENT_PERIODS = 3;

  private static final int LARGEST_PAYLOAD = 1 << 30;
  private static final Setting<Integer> PAYLOAD = Setting.number("payload", 8 * 1024 * 1024);
  private static final Setting<Integer> HEARTBEAT = Setting.number("heartbeat", 60_000, 0);

  public static ConnectionSettings of(URL url) {
    int payload = PAYLOAD.from(url);
    return new ConnectionSettings(
        payload <= 0 ? LARGEST_PAYLOAD : Math.min(payload, LARGEST_PAYLOAD), HEARTBEAT.from(url));
  }

  /** Says why a body of this size is not sent or read. */
  public String tooLarge(String what, long bytes) {
    return "the %s has %d bytes, more than payload=%d".formatted(what, bytes, payloadBytes);
  }
}
