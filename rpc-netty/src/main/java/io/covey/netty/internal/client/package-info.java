/** The consumer's end: one connection per address, and the calls that wait on it. */
@NullMarked
package io.covey.netty.internal.client;

import org.jspecify.annotations.NullMarked;
