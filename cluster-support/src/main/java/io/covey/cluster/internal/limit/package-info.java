/** The adaptive concurrency limit, which consumers and providers share. Not for applications. */
@NullMarked
package io.covey.cluster.internal.limit;

import org.jspecify.annotations.NullMarked;
