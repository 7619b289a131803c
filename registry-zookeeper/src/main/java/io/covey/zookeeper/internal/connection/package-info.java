/** The session with one ensemble: finding a server, logging in, and noticing trouble. */
@NullMarked
package io.covey.zookeeper.internal.connection;

import org.jspecify.annotations.NullMarked;
