package com.alibaba.dubbo.common;

import org.apache.dubbo.common.constants.CommonConstants;

/** The older name of {@link CommonConstants}. */
public class Constants
    implements CommonConstants,
        org.apache.dubbo.rpc.Constants,
        org.apache.dubbo.rpc.cluster.Constants {
  public static final String VALIDATION_KEY = "validation";
}
