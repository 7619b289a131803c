/** An application's services and ports. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.providing;

import org.jspecify.annotations.NullMarked;
