/** Tools for long lists. */
@NullMarked
package io.covey.internal.list;

import org.jspecify.annotations.NullMarked;
