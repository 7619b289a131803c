/** The extension points that turn many providers into one call. */
@NullMarked
package io.covey.cluster;

import org.jspecify.annotations.NullMarked;
