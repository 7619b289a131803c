/** What activates an extension, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.common.extension;

import org.jspecify.annotations.NullMarked;
