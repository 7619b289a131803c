/** An application's references and their proxies. Not for applications. */
@NullMarked
package io.covey.bootstrap.internal.consuming;

import org.jspecify.annotations.NullMarked;
