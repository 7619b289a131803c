/** Dubbo's strategies, balancers, routers and interceptors as Covey's. */
@NullMarked
package io.covey.compat.internal.cluster;

import org.jspecify.annotations.NullMarked;
