/** Dubbo's filters as Covey's. */
@NullMarked
package io.covey.compat.internal.filter;

import org.jspecify.annotations.NullMarked;
