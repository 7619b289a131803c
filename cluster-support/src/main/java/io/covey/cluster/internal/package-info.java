/** Assembles a reference's pipeline. Not for applications. */
@NullMarked
package io.covey.cluster.internal;

import org.jspecify.annotations.NullMarked;
