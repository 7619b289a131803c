/** Calls, filters and their context, under Dubbo's older names. */
@NullMarked
package com.alibaba.dubbo.rpc;

import org.jspecify.annotations.NullMarked;
