/** Which hosts, ports and URLs an application uses and announces. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.addresses;

import org.jspecify.annotations.NullMarked;
