/** The annotations of services and references, under Dubbo's older names. */
@NullMarked
package com.alibaba.dubbo.config.annotation;

import org.jspecify.annotations.NullMarked;
