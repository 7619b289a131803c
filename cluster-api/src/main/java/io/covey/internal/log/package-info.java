/** Logging that stays bounded under load. Not for applications. */
@NullMarked
package io.covey.internal.log;

import org.jspecify.annotations.NullMarked;
