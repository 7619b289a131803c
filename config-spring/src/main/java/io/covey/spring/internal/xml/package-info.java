/** Reads the elements of Dubbo's two XML namespaces into the configuration model. */
@NullMarked
package io.covey.spring.internal.xml;

import org.jspecify.annotations.NullMarked;
