/** Groups of constraints, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.validation;

import org.jspecify.annotations.NullMarked;
