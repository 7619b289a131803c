/** Where providers announce themselves and consumers find providers and rules. */
@NullMarked
package io.covey.registry;

import org.jspecify.annotations.NullMarked;
