/** Runs in a Dubbo JVM, and uses only the API that Dubbo 2.7 to 3.3 share. */
@NullMarked
package io.covey.interop.dubbo;

import org.jspecify.annotations.NullMarked;
