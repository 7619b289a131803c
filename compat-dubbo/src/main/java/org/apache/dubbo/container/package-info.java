/** The launcher for Spring XML, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.container;

import org.jspecify.annotations.NullMarked;
