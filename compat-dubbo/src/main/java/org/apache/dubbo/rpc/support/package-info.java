/** Tools for invocations, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.support;

import org.jspecify.annotations.NullMarked;
