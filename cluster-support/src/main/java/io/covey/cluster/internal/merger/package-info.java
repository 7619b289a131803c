/** Merges the answers of several groups. Not for applications. */
@NullMarked
package io.covey.cluster.internal.merger;

import org.jspecify.annotations.NullMarked;
