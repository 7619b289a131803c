/** Generic calls: objects as maps, and maps as objects. */
@NullMarked
package io.covey.netty.internal.generic;

import org.jspecify.annotations.NullMarked;
