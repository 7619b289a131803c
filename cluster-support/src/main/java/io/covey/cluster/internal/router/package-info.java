/** Narrows the providers of a call. Not for applications. */
@NullMarked
package io.covey.cluster.internal.router;

import org.jspecify.annotations.NullMarked;
