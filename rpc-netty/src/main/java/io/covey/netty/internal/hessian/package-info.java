/** Hessian 2 bodies, read and written behind an allow-list of classes. */
@NullMarked
package io.covey.netty.internal.hessian;

import org.jspecify.annotations.NullMarked;
