/** Balancers, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster.loadbalance;

import org.jspecify.annotations.NullMarked;
