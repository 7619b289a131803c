/** A call and its outcome: what applications, filters and strategies all share. */
@NullMarked
package io.covey.rpc;

import org.jspecify.annotations.NullMarked;
