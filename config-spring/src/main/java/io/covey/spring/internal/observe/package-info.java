/** Joins Covey to Micrometer and Actuator, where an application has them. */
@NullMarked
package io.covey.spring.internal.observe;

import org.jspecify.annotations.NullMarked;
