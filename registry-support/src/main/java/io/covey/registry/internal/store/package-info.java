/** What a kind of registry has to provide, and the values that pass through it. */
@NullMarked
package io.covey.registry.internal.store;

import org.jspecify.annotations.NullMarked;
