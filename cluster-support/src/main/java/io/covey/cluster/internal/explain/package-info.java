/** Shows what would become of a call, without making it. Not for applications. */
@NullMarked
package io.covey.cluster.internal.explain;

import org.jspecify.annotations.NullMarked;
