/** Configuration in Java, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.config;

import org.jspecify.annotations.NullMarked;
