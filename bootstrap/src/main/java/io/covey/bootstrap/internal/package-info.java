/** What runs behind {@link io.covey.Covey}. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal;

import org.jspecify.annotations.NullMarked;
