/** Answers in place of providers. Not for applications. */
@NullMarked
package io.covey.cluster.internal.mock;

import org.jspecify.annotations.NullMarked;
