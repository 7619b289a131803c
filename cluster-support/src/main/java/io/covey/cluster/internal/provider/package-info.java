/** A provider as a consumer sees it, and lists of them. Not for applications. */
@NullMarked
package io.covey.cluster.internal.provider;

import org.jspecify.annotations.NullMarked;
