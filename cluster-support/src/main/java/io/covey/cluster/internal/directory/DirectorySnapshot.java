package io.covey.cluster.internal.directory;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.router.RouterChain;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.rpc.URL;

/**
 * Everything that a call needs from its directory, digested when it last changed.
 *
 * @param settings those of the call as a whole; each provider has its own for an attempt
 * @param url the consumer's URL with those settings
 * @param <T> the service interface
 */
record DirectorySnapshot<T>(
    ProviderList<T> providers, RouterChain routers, ServiceSettings settings, URL url) {}
