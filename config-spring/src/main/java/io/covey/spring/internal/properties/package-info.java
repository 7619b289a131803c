/** Finds the {@code dubbo.*} properties, wherever they are kept. */
@NullMarked
package io.covey.spring.internal.properties;

import org.jspecify.annotations.NullMarked;
