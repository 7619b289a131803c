/** Dubbo's annotations for Spring, under the same names and with the same attributes. */
@NullMarked
package io.covey.spring.annotation;

import org.jspecify.annotations.NullMarked;
