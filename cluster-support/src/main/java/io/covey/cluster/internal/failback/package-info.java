/** The failback strategy, its queue and its store. Not for applications. */
@NullMarked
package io.covey.cluster.internal.failback;

import org.jspecify.annotations.NullMarked;
