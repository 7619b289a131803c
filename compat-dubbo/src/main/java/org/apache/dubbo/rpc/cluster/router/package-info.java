/** What routers are made of, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.cluster.router;

import org.jspecify.annotations.NullMarked;
