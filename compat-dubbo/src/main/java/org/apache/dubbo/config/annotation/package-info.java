/** The annotations of services and references, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.config.annotation;

import org.jspecify.annotations.NullMarked;
