/** Small tools, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.common.utils;

import org.jspecify.annotations.NullMarked;
