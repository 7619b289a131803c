/** How an extension says when it applies. */
@NullMarked
package io.covey.extension;

import org.jspecify.annotations.NullMarked;
