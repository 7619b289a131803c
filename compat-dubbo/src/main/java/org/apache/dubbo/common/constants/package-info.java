/** Keys and defaults, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.common.constants;

import org.jspecify.annotations.NullMarked;
