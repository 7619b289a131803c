/** Keeps what is registered and watched up to date, on one thread, and tells listeners. */
@NullMarked
package io.covey.registry.internal.tracking;

import org.jspecify.annotations.NullMarked;
