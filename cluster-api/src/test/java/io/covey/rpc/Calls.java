package io.covey.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.call.SocketAddresses;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Map;

/** Invocations of a small service. */
final class Calls {
  static final InetSocketAddress CALLER = InetSocketAddress.createUnresolved("192.0.2.1", 5);

  /** Encodes arguments as their text. */
  static final ArgumentCodec CODEC =
      new ArgumentCodec() {
        @Override
        public byte[] encode(MethodDescriptor method, Object[] arguments) {
          return Arrays.toString(arguments).getBytes(UTF_8);
        }

        @Override
        public Object[] decode(MethodDescriptor method, byte[] encoded) {
          throw new UnsupportedOperationException();
        }
      };

  interface Greeter {
    String greet(CharSequence name);
  }

  private Calls() {}

  static Invocation greet(CharSequence name, Map<String, Object> attachments) {
    var service = ServiceDescriptor.named("demo.Greeter", Greeter.class);
    return new Invocation(
        new CallScope(service, CODEC, Runnable::run, new SocketAddresses(null, CALLER)),
        new Arguments(service.methods().get(0), new Object[] {name}),
        attachments);
  }
}
