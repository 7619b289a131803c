package io.covey.bootstrap.internal;

import io.covey.internal.Environment;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;

/** Lends an application's parts to the command-line tool, which takes calls apart. */
public final class Workbench {
  private final Parts parts;

  Workbench(Parts parts) {
    this.parts = parts;
  }

  public Environment environment() {
    return parts.environment();
  }

  public Protocol protocol() {
    return parts.protocol();
  }

  /** The registries in which a reference looks by default. */
  public List<Registry> registries() {
    return parts.registries().forSubscribing(null);
  }

  /** The URL that a reference with these settings would have. */
  public URL consumer(ServiceDescriptor<?> service, Map<String, String> settings) {
    return parts.urls().consumer(service, settings);
  }
}
