package com.alibaba.dubbo.rpc;

import org.jspecify.annotations.Nullable;

/** The older name of {@link org.apache.dubbo.rpc.Result}. */
public interface Result extends org.apache.dubbo.rpc.Result {
  /** The same as {@link #getValue}. */
  default @Nullable Object getResult() {
    return getValue();
  }
}
