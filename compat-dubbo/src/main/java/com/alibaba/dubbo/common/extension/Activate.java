package com.alibaba.dubbo.common.extension;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The older name of {@link org.apache.dubbo.common.extension.Activate}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Activate {
  String[] after() default {};

  String[] before() default {};

  String[] group() default {};

  String[] onClass() default {};

  int order() default 0;

  String[] value() default {};
}
