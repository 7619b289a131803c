/** Where Covey and Spring meet Dubbo's types. */
@NullMarked
package io.covey.compat.internal;

import org.jspecify.annotations.NullMarked;
