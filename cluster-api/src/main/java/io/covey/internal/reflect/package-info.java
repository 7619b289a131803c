/** Generic types and the properties of beans, as reflection gives them. Not for applications. */
@NullMarked
package io.covey.internal.reflect;

import org.jspecify.annotations.NullMarked;
