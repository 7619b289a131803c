/** Puts each framework through the same faults. */
@NullMarked
package io.covey.bench.chaos;

import org.jspecify.annotations.NullMarked;
