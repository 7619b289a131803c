/** The entry point for plain Java: start at {@link io.covey.Covey}. */
@NullMarked
package io.covey;

import org.jspecify.annotations.NullMarked;
