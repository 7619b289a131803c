/** The arrays that bodies are written to and read from. */
@NullMarked
package io.covey.netty.internal.buffer;

import org.jspecify.annotations.NullMarked;
