/** The folder in which failback keeps its calls across restarts. */
@NullMarked
package io.covey.cluster.internal.failback;

import org.jspecify.annotations.NullMarked;
