/** The admin port: probes, the snapshot, going offline, and the status page. */
@NullMarked
package io.covey.bootstrap.internal.admin;

import org.jspecify.annotations.NullMarked;
