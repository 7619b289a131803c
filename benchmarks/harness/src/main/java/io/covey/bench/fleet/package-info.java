/**
 * Starts, drives and ends ZooKeeper and the JVMs under test. All of it is for the main thread
 * alone.
 */
@NullMarked
package io.covey.bench.fleet;

import org.jspecify.annotations.NullMarked;
