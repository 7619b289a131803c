/** Measures speed and memory against the peers, and reports them: {@code bin/bench}. */
@NullMarked
package io.covey.bench.speed;

import org.jspecify.annotations.NullMarked;
