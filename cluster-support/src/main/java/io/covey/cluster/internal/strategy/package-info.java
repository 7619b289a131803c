/** The built-in strategies, and the attempts that they make. Not for applications. */
@NullMarked
package io.covey.cluster.internal.strategy;

import org.jspecify.annotations.NullMarked;
