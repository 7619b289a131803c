/** Runs in the JVMs that measure Covey. */
@NullMarked
package io.covey.bench.covey;

import org.jspecify.annotations.NullMarked;
