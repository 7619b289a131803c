package com.alibaba.dubbo.rpc.service;

/** The older name of {@link org.apache.dubbo.rpc.service.EchoService}. */
public interface EchoService extends org.apache.dubbo.rpc.service.EchoService {}
