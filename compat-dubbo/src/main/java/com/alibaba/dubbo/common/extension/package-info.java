/** What activates an extension, under Dubbo's older names. */
@NullMarked
package com.alibaba.dubbo.common.extension;

import org.jspecify.annotations.NullMarked;
