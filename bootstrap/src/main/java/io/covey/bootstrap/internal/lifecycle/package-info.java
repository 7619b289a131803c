/** Starts and stops an application and its threads. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
