/** The layers between a server and a service. Not for applications. */
@NullMarked
package io.covey.cluster.internal.service;

import org.jspecify.annotations.NullMarked;
