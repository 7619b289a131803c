/** Where a module that offers another framework's API joins in. */
@NullMarked
package io.covey.internal.bridge;

import org.jspecify.annotations.NullMarked;
