package io.covey.bench.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.bench.node.Echo;
import io.covey.bench.node.Framework;
import io.covey.bench.node.TextEcho;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Drainable;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * gRPC with its defaults, for the blocking echo alone. It has no registry, so a reference names the
 * {@code port}. A message is the text in UTF-8, which is less work than Protobuf.
 */
public final class GrpcFramework implements Framework {
  private static final MethodDescriptor<String, String> ECHO =
      MethodDescriptor.newBuilder(new Utf8(), new Utf8())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("bench.Echo/Echo")
          .build();

  @Override
  public void serve(String registry, int port, Echo service, Map<String, String> settings) {
    ServerCalls.UnaryMethod<String, String> method =
        (text, answers) -> {
          answers.onNext(service.echo(text));
          answers.onCompleted();
        };
    Server server =
        Grpc.newServerBuilderForPort(port, InsecureServerCredentials.create())
            .addService(
                ServerServiceDefinition.builder("bench.Echo")
                    .addMethod(ECHO, ServerCalls.asyncUnaryCall(method))
                    .build())
            .build();
    try {
      server.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(server::shutdown));
  }

  @Override
  public References consume(String registry) {
    return settings -> {
      String address = "127.0.0.1:" + settings.get("port");
      return new Stub(Grpc.newChannelBuilder(address, InsecureChannelCredentials.create()).build());
    };
  }

  private record Stub(Channel channel) implements TextEcho {
    @Override
    public String echo(String text) {
      return ClientCalls.blockingUnaryCall(channel, ECHO, CallOptions.DEFAULT, text);
    }
  }

  /** Drainable and of known length, as Protobuf's streams are; others cost gRPC a buffer each. */
  private static final class Message extends ByteArrayInputStream
      implements Drainable, KnownLength {
    Message(byte[] bytes) {
      super(bytes);
    }

    @Override
    public int drainTo(OutputStream out) throws IOException {
      return (int) transferTo(out);
    }
  }

  private static final class Utf8 implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String text) {
      return new Message(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream message) {
      try {
        // gRPC knows the length, and readAllBytes() would allocate 8 KB for each message.
        return new String(message.readNBytes(message.available()), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
