/** What turns Covey on in a Spring context, under Dubbo's older names. */
@NullMarked
package com.alibaba.dubbo.config.spring.context.annotation;

import org.jspecify.annotations.NullMarked;
