/** Reads and watches governance rules. Not for applications. */
@NullMarked
package io.covey.cluster.internal.rule;

import org.jspecify.annotations.NullMarked;
