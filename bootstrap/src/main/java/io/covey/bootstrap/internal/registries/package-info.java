/** An application's registry connections and configuration centre. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.registries;

import org.jspecify.annotations.NullMarked;
