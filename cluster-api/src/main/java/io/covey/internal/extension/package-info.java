/** Loads extensions from SPI files. Not for applications. */
@NullMarked
package io.covey.internal.extension;

import org.jspecify.annotations.NullMarked;
