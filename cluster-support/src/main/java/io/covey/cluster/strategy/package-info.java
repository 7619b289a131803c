/** The base classes of cluster strategies, and the built-in ones. */
@NullMarked
package io.covey.cluster.strategy;

import org.jspecify.annotations.NullMarked;
