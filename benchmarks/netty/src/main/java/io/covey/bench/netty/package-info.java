/** Runs in the JVMs that measure a bare socket. */
@NullMarked
package io.covey.bench.netty;

import org.jspecify.annotations.NullMarked;
