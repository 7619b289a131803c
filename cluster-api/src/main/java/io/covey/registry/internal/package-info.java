/** What registries and the entry point share. Not for users. */
@NullMarked
package io.covey.registry.internal;

import org.jspecify.annotations.NullMarked;
