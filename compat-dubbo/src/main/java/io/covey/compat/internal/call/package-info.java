/** Calls, results and their context, from one API to the other. */
@NullMarked
package io.covey.compat.internal.call;

import org.jspecify.annotations.NullMarked;
