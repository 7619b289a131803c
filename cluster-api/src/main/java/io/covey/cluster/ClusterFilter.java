package io.covey.cluster;

import io.covey.rpc.Filter;

/** A consumer's filter that runs once per call, before routing, in place of once per attempt. */
public interface ClusterFilter extends Filter {}
