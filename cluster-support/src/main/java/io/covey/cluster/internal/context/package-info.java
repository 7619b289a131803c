/** What the parts of one reference share. Not for applications. */
@NullMarked
package io.covey.cluster.internal.context;

import org.jspecify.annotations.NullMarked;
