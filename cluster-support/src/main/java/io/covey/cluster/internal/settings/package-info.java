/** Call settings: which there are, and whose value wins. Not for applications. */
@NullMarked
package io.covey.cluster.internal.settings;

import org.jspecify.annotations.NullMarked;
