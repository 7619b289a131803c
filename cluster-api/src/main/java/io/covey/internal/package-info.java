/** Shared between Covey's modules. Not for applications: it may change in any release. */
@NullMarked
package io.covey.internal;

import org.jspecify.annotations.NullMarked;
