/** What a test and its peers share. It knows neither Covey nor Dubbo. */
@NullMarked
package io.covey.interop;

import org.jspecify.annotations.NullMarked;
