/** What both ends of a connection share: frames, threads and connection settings. */
@NullMarked
package io.covey.netty.internal.transport;

import org.jspecify.annotations.NullMarked;
