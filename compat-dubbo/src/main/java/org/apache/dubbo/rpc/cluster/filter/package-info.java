/** Filters that run once per call, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster.filter;

import org.jspecify.annotations.NullMarked;
