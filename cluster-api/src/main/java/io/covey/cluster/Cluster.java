package io.covey.cluster;

import io.covey.rpc.Invoker;

/**
 * A strategy: it decides which providers a call goes to and what a failure means. An extension,
 * chosen by {@code cluster="name"}. One instance serves all references.
 */
public interface Cluster {
  /**
   * Makes the directory's providers look like one. Called once per reference, usually at start-up
   * but on a call if a rule or provider names it later.
   */
  <T> Invoker<T> join(Directory<T> directory);
}
