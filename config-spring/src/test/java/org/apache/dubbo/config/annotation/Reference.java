package org.apache.dubbo.config.annotation;

/**
 * Stands in for Dubbo's. Like one whose jar is gone, it is in class files but not in reflection.
 */
public @interface Reference {}
