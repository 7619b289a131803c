/** Dubbo's beans and annotations in a Spring context. */
@NullMarked
package io.covey.compat.internal.spring;

import org.jspecify.annotations.NullMarked;
