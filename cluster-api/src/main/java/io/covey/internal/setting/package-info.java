/** Named settings, and how their text becomes a value. Not for applications. */
@NullMarked
package io.covey.internal.setting;

import org.jspecify.annotations.NullMarked;
