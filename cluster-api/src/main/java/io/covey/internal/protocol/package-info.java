/** The contract between the cluster and the wire. Not for applications. */
@NullMarked
package io.covey.internal.protocol;

import org.jspecify.annotations.NullMarked;
