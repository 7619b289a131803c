/** Where a module that offers Dubbo's annotations and beans joins in. */
@NullMarked
package io.covey.spring.internal.bridge;

import org.jspecify.annotations.NullMarked;
