/** URLs and other basics, under Dubbo's older names. */
@NullMarked
package com.alibaba.dubbo.common;

import org.jspecify.annotations.NullMarked;
