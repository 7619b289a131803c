/** The providers of a reference, as calls see them. Not for applications. */
@NullMarked
package io.covey.cluster.internal.directory;

import org.jspecify.annotations.NullMarked;
