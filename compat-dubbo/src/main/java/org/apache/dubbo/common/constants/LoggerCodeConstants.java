package org.apache.dubbo.common.constants;

/** The codes with which strategies log. */
public interface LoggerCodeConstants {
  String CLUSTER_ERROR_RESPONSE = "2-8";
  String CLUSTER_TIMER_RETRY_FAILED = "2-9";
  String CLUSTER_FAILED_INVOKE_SERVICE = "2-10";
  String CLUSTER_FAILED_MULTIPLE_RETRIES = "2-16";
  String CLUSTER_FAILED_RESELECT_INVOKERS = "2-5";
  String CONFIG_FILTER_VALIDATION_EXCEPTION = "5-36";
}
