/**
 * The Nacos registry, in Dubbo's layout. Each registration and watch is a tracker on one {@code
 * NacosConnection}.
 */
@NullMarked
package io.covey.nacos;

import org.jspecify.annotations.NullMarked;
