/** The cache of references, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.common.config;

import org.jspecify.annotations.NullMarked;
