package io.covey;

import io.covey.bootstrap.internal.providing.ServiceExport;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;

/** A service that is being served. Closing its {@link Covey} closes it too. Thread-safe. */
public final class ExportedService implements AutoCloseable {
  private final ServiceExport export;

  ExportedService(ServiceExport export) {
    this.export = export;
  }

  /** Where it is served, one URL per port, as registered. */
  public List<URL> urls() {
    return export.urls();
  }

  /**
   * Registers a service from {@link ServiceBuilder#exportUnregistered}. Unless it has a delay,
   * blocks until the connected registries list it. Does nothing a second time, or once it has been
   * stopped.
   *
   * @throws ConfigurationException if a registry refuses
   */
  public void register() {
    export.register();
  }

  ServiceExport export() {
    return export;
  }

  /**
   * Unregisters it, serves on until calls have ended and stopped coming, for up to {@code
   * shutdown.wait} (10 s), and then refuses further calls. Blocks; idempotent.
   */
  @Override
  public void close() {
    export.close();
  }
}
