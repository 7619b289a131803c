/** Generic calls and echo, under Dubbo's names. */
@NullMarked
package org.apache.dubbo.rpc.service;

import org.jspecify.annotations.NullMarked;
