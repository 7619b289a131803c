/** The {@code dubbo://} protocol on Netty. Not for applications: it may change in any release. */
@NullMarked
package io.covey.netty.internal;

import org.jspecify.annotations.NullMarked;
