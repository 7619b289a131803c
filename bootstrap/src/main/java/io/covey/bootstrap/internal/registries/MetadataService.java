package io.covey.bootstrap.internal.registries;

import io.covey.internal.call.WireName;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The part of Dubbo's metadata service that discovery needs, with the fields of its answer. */
interface MetadataService {
  /** Null if the instance does not know the revision. */
  @Nullable Metadata getMetadataInfo(String revision);

  @WireName("org.apache.dubbo.metadata.MetadataInfo")
  final class Metadata implements Serializable {
    private static final long serialVersionUID = 1;

    @Nullable Map<String, Service> services;
  }

  @WireName("org.apache.dubbo.metadata.MetadataInfo$ServiceInfo")
  final class Service implements Serializable {
    private static final long serialVersionUID = 1;

    @Nullable String name;
    @Nullable String group;
    @Nullable String version;
    @Nullable String protocol;
    @Nullable String path;
    int port;
    @Nullable Map<String, @Nullable String> params;
  }
}
