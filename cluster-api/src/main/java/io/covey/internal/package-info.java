/**
 * The mark of members that only Covey may use. Each package below is one topic. Not for
 * applications.
 */
@NullMarked
package io.covey.internal;

import org.jspecify.annotations.NullMarked;
