/** An application that serves a bean, configured in provider.xml. */
@NullMarked
package io.covey.demo.provider;

import org.jspecify.annotations.NullMarked;
