/** What the serving and the calling side of an application share. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.parts;

import org.jspecify.annotations.NullMarked;
