/** Runs in the JVMs that measure the bridge. */
@NullMarked
package io.covey.bench.bridge;

import org.jspecify.annotations.NullMarked;
