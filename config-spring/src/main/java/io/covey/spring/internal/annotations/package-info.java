/** Finds annotated services and references, and reads them as configuration elements. */
@NullMarked
package io.covey.spring.internal.annotations;

import org.jspecify.annotations.NullMarked;
