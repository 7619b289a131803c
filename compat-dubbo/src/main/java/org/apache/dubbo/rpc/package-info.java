/** Calls, filters and their context, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc;

import org.jspecify.annotations.NullMarked;
