/** The lists and rules from which a consumer starts while its registry is away. */
@NullMarked
package io.covey.registry.internal.saved;

import org.jspecify.annotations.NullMarked;
