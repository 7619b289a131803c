/** Lets you unit-test a filter, router, balancer or strategy with no socket and no registry. */
@NullMarked
package io.covey.testkit;

import org.jspecify.annotations.NullMarked;
