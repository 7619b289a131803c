/** gRPC-Java as a framework under test. */
@NullMarked
package io.covey.bench.grpc;

import org.jspecify.annotations.NullMarked;
