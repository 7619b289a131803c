/** Looks for leaks under long use. */
@NullMarked
package io.covey.bench.soak;

import org.jspecify.annotations.NullMarked;
