/** Time, timers and the threads that a Covey lends to its parts. Not for applications. */
@NullMarked
package io.covey.internal.concurrent;

import org.jspecify.annotations.NullMarked;
