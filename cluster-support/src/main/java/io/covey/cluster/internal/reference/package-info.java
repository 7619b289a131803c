/** A reference, and the layers of its chain. Not for applications. */
@NullMarked
package io.covey.cluster.internal.reference;

import org.jspecify.annotations.NullMarked;
