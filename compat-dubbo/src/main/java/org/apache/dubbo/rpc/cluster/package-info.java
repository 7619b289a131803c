/** Strategies, balancers and routers, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster;

import org.jspecify.annotations.NullMarked;
