/** Picks one provider of many. Not for applications. */
@NullMarked
package io.covey.cluster.internal.balance;

import org.jspecify.annotations.NullMarked;
