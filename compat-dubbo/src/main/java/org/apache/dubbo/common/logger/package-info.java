/** Logging, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.common.logger;

import org.jspecify.annotations.NullMarked;
