/** What turns Covey on in a Spring context, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.config.spring.context.annotation;

import org.jspecify.annotations.NullMarked;
