/** Turns the configuration model into Spring beans, and ties them to the context's life. */
@NullMarked
package io.covey.spring.internal.beans;

import org.jspecify.annotations.NullMarked;
