/** Runs in the JVMs that measure Dubbo. */
@NullMarked
package io.covey.bench.dubbo;

import org.jspecify.annotations.NullMarked;
