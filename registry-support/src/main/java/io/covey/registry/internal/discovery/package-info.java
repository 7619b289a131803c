/** Registers and finds providers at the level of the interface and of the application. */
@NullMarked
package io.covey.registry.internal.discovery;

import org.jspecify.annotations.NullMarked;
