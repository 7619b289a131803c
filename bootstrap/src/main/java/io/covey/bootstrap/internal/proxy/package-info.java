/** The classes that Covey generates to stand for an interface or a stub. */
@NullMarked
package io.covey.bootstrap.internal.proxy;

import org.jspecify.annotations.NullMarked;
