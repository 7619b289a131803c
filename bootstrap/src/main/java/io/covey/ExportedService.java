package io.covey;

import io.covey.bootstrap.internal.Export;
import io.covey.rpc.URL;
import java.util.List;

/** A service that is being served. Closing its {@link Covey} closes it too. Thread-safe. */
public final class ExportedService implements AutoCloseable {
  private final Export export;

  ExportedService(Export export) {
    this.export = export;
  }

  /** Where it is served, one URL per port, as registered. */
  public List<URL> urls() {
    return export.urls();
  }

  /** Unregisters it and refuses further calls; those that are running finish. Idempotent. */
  @Override
  public void close() {
    export.close();
  }
}
