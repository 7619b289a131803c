package io.covey.interop;

import java.util.Map;

/** An application in another JVM that serves and calls the services of {@link ValueCalls}. */
public interface ValuePeer {
  /** Returns its port. */
  int exportValues(String service);

  /** Makes all calls to the service on this loopback port. */
  Map<String, String> callValues(String service, int port);
}
