package com.alibaba.dubbo.rpc.service;

/** The older name of {@link org.apache.dubbo.rpc.service.GenericService}. */
public interface GenericService extends org.apache.dubbo.rpc.service.GenericService {}
