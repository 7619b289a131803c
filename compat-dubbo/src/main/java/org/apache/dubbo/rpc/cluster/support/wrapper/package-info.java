/** The base of a strategy, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster.support.wrapper;

import org.jspecify.annotations.NullMarked;
