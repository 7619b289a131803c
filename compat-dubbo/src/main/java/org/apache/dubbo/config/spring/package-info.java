/** Spring beans, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.config.spring;

import org.jspecify.annotations.NullMarked;
