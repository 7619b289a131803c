package org.apache.dubbo.rpc.cluster;

/** The keys and defaults that strategies and balancers commonly name. */
public interface Constants {
  String WEIGHT_KEY = "weight";
  int DEFAULT_WEIGHT = 100;
  String WARMUP_KEY = "warmup";
  int DEFAULT_WARMUP = 600000;
  int DEFAULT_FORKS = 2;
  String FORCE_KEY = "force";
  String PRIORITY_KEY = "priority";
  String RUNTIME_KEY = "runtime";
}
