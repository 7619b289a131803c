/** What a Spring application can implement to take part in Covey's start. */
@NullMarked
package io.covey.spring;

import org.jspecify.annotations.NullMarked;
