/** References that span several registries or groups. Not for applications. */
@NullMarked
package io.covey.cluster.internal.branch;

import org.jspecify.annotations.NullMarked;
