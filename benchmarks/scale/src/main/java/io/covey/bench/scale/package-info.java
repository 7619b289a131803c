/** What Covey's consumer pipeline costs as the list of providers grows. */
@NullMarked
package io.covey.bench.scale;

import org.jspecify.annotations.NullMarked;
