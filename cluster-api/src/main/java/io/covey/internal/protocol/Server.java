package io.covey.internal.protocol;

import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import java.time.Duration;
import java.util.List;

/** One listening port and its worker threads. Thread-safe. */
public interface Server extends AutoCloseable {
  /** The port that was bound. */
  int port();

  /** Its workers as they are now, the shared ones first; none once it is closed. */
  List<PoolUse> pools();

  /**
   * Serves the invoker under the path, {@code group} and {@code version} of its URL, guarded by the
   * URL's {@code token}. It is called on a worker thread, and never for {@code $echo}.
   *
   * @throws ConfigurationException if this port already serves that path, group and version
   */
  <T> Exporter export(ServiceDescriptor<T> service, Invoker<T> invoker);

  /** Tells connected consumers, and any that connect later, to send their calls elsewhere. */
  void announceStopping();

  /** Waits until every request has been answered. Returns false if the limit passed first. */
  boolean drain(Duration limit);

  /** Closes the port and its connections and ends the workers. */
  @Override
  void close();

  /** One served service. */
  interface Exporter {
    /** Refuses further requests for it; those that are running finish. */
    void unexport();
  }

  /** The figures of one pool of workers. */
  record PoolUse(String name, int threads, int busy, int queued, long refused) {}
}
