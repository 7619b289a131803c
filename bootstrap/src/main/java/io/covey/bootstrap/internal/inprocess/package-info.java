/** Calls that stay within one Covey. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.inprocess;

import org.jspecify.annotations.NullMarked;
