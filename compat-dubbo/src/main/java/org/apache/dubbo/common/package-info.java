/** URLs and other basics, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.common;

import org.jspecify.annotations.NullMarked;
