/** Keeps each reference's providers current. Not for applications. */
@NullMarked
package io.covey.cluster.internal.directory;

import org.jspecify.annotations.NullMarked;
