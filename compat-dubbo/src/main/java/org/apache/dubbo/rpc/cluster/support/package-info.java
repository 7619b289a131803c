/** Strategies, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster.support;

import org.jspecify.annotations.NullMarked;
