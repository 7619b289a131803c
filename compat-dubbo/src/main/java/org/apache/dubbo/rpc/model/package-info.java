/** The application, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.model;

import org.jspecify.annotations.NullMarked;
