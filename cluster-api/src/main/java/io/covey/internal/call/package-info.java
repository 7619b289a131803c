/** The machinery behind an invocation. Not for applications. */
@NullMarked
package io.covey.internal.call;

import org.jspecify.annotations.NullMarked;
