/** Interceptors, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster.interceptor;

import org.jspecify.annotations.NullMarked;
