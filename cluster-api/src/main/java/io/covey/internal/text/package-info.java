/** Text from files and peers. Not for applications. */
@NullMarked
package io.covey.internal.text;

import org.jspecify.annotations.NullMarked;
