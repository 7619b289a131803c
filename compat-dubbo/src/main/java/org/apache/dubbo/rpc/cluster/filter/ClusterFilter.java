package org.apache.dubbo.rpc.cluster.filter;

import org.apache.dubbo.rpc.BaseFilter;

/** A consumer's filter that runs once per call, before routing. */
public interface ClusterFilter extends BaseFilter {}
