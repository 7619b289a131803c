/** Shows what an application does: snapshots, metrics and traces. */
@NullMarked
package io.covey.bootstrap.internal.observe;

import org.jspecify.annotations.NullMarked;
