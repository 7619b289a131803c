package org.apache.dubbo.rpc;

/** Wraps each attempt on a consumer, or each request on a provider. */
public interface Filter extends BaseFilter {}
