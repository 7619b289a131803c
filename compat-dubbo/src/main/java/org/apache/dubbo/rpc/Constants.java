package org.apache.dubbo.rpc;

/** The keys of attachments and settings that filters commonly name. */
public interface Constants {
  String ASYNC_KEY = "async";
  String RETURN_KEY = "return";
  String TOKEN_KEY = "token";
  String MOCK_KEY = "mock";
  String FORCE_USE_TAG = "dubbo.force.tag";
  String ACTIVES_KEY = "actives";
  String EXECUTES_KEY = "executes";
}
