/** Runs what Dubbo's configuration objects describe. */
@NullMarked
package io.covey.compat.internal.config;

import org.jspecify.annotations.NullMarked;
