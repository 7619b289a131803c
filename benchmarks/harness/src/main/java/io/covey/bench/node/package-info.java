/** Runs inside the JVMs under test, with one framework on the class path. */
@NullMarked
package io.covey.bench.node;

import org.jspecify.annotations.NullMarked;
