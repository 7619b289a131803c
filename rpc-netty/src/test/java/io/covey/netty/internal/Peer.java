package io.covey.netty.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.alibaba.com.caucho.hessian.io.Hessian2Input;
import com.alibaba.com.caucho.hessian.io.Hessian2Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The other end of a connection, on a plain socket and with none of Covey's code. */
final class Peer implements AutoCloseable {
  private final Socket socket;
  private final DataInputStream in;

  private Peer(Socket socket) throws IOException {
    socket.setSoTimeout(Wire.PATIENT_MILLIS);
    socket.setTcpNoDelay(true);
    this.socket = socket;
    this.in = new DataInputStream(socket.getInputStream());
  }

  static ServerSocket listen(int port) throws IOException {
    var listener = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
    listener.setSoTimeout(Wire.PATIENT_MILLIS);
    return listener;
  }

  static Peer accept(ServerSocket listener) throws IOException {
    return new Peer(listener.accept());
  }

  static Peer dial(int port) throws IOException {
    return new Peer(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replaceAll("\\s", ""));
  }

  static byte[] hessian(Object... values) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var out = new Hessian2Output(bytes);
    for (Object value : values) {
      out.writeObject(value);
    }
    out.close();
    return bytes.toByteArray();
  }

  static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  @SuppressWarnings("ArrayRecordComponent")
  record Message(int flags, int status, long id, byte[] body) {
    byte[] bytes() {
      return ByteBuffer.allocate(16 + body.length)
          .putShort((short) 0xdabb)
          .put((byte) flags)
          .put((byte) status)
          .putLong(id)
          .putInt(body.length)
          .put(body)
          .array();
    }

    List<Object> values(int count) throws IOException {
      var reader = new Hessian2Input(new ByteArrayInputStream(body));
      var values = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        values.add(reader.readObject());
      }
      return values;
    }

    String text() throws IOException {
      return (String) values(1).get(0);
    }
  }

  void send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  void send(int flags, int status, long id, byte[] body) throws IOException {
    send(new Message(flags, status, id, body).bytes());
  }

  /** Answers the next request. */
  void answer(int status, byte[] body) throws IOException {
    send(0x02, status, read().id(), body);
  }

  Message ask(byte[] body) throws IOException {
    send(0xc2, 0, 1, body);
    return read();
  }

  void skip(int bytes) throws IOException {
    in.skipNBytes(bytes);
  }

  boolean hasInput() throws IOException {
    return in.available() > 0;
  }

  Message read() throws IOException {
    assertThat(in.readUnsignedShort()).isEqualTo(0xdabb);
    return new Message(in.read(), in.read(), in.readLong(), in.readNBytes(in.readInt()));
  }

  /** Waits for the other end to hang up, and returns what it sent meanwhile. */
  byte[] readUntilClosed() throws IOException {
    try {
      return in.readAllBytes();
    } catch (SocketException reset) {
      return new byte[0];
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
