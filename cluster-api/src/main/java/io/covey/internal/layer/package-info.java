/** What the layers in the way of a call are built from. Not for applications. */
@NullMarked
package io.covey.internal.layer;

import org.jspecify.annotations.NullMarked;
