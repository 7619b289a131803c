package io.covey.internal.call;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a class of ours be read where a peer names one of its own that we do not have. It counts
 * only for a service whose interface mentions the class, and only for reading.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface WireName {
  /** The peer's name for the class. */
  String value();
}
