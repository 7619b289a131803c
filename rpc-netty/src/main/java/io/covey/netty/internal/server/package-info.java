/** The provider's end: a port, its workers and the services that it exports. */
@NullMarked
package io.covey.netty.internal.server;

import org.jspecify.annotations.NullMarked;
