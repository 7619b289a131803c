package io.covey.bootstrap.internal;

import io.covey.cluster.internal.Pipelines;
import io.covey.internal.Environment;
import io.covey.internal.protocol.Protocol;

/** What the serving and the calling side of an application share. */
record Parts(
    Environment environment,
    Protocol protocol,
    Registries registries,
    Pipelines pipelines,
    OwnUrls urls,
    LocalServices localServices) {}
