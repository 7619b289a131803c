/** Generic calls and echo, under Dubbo's older names. */
@NullMarked
package com.alibaba.dubbo.rpc.service;

import org.jspecify.annotations.NullMarked;
