/** The default cache of references, under Dubbo's name. */
@NullMarked
package org.apache.dubbo.config.utils;

import org.jspecify.annotations.NullMarked;
