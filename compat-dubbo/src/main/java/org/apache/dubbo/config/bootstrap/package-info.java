/** Starting an application in plain Java, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.config.bootstrap;

import org.jspecify.annotations.NullMarked;
