package io.covey.netty.internal.transport;

import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.buffer.SpareArrays;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.nio.AbstractNioChannel;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait for one socket. It hands Netty one piece at a time, so a peer that does not
 * read holds no buffers, and small frames share a write. Confined to the socket's I/O thread.
 */
public final class Outbox {
  static final int PIECE_BYTES = 64 * 1024;

  private static final int FULL_BYTES = 2 << 20;

  /** After so many, the thread's other sockets get a turn. */
  private static final int PIECES_AT_ONCE = 16;

  private final Channel channel;
  private final SpareArrays spares;
  private final Runnable onProgress;
  private final Queue<Entry> waiting = new ArrayDeque<>();

  /** Those whose last byte is in the piece that is being written. */
  private final Queue<Entry> leaving = new ArrayDeque<>();

  private long bytes;

  /** How much of the first waiting frame's body has been taken; -1 before its header has. */
  private int taken = -1;

  private boolean writing;

  /** Learns how a frame's way has ended. */
  public interface Receipt {
    void left(Frame frame, boolean sent);
  }

  private record Entry(Frame frame, Receipt receipt) {}

  /** Takes what to run whenever the peer has taken bytes that had to wait for it. */
  public Outbox(Channel channel, SpareArrays spares, Runnable onProgress) {
    this.spares = spares;
    this.channel = channel;
    this.onProgress = onProgress;
  }

  public boolean hasRoom() {
    return bytes < FULL_BYTES && channel.isActive();
  }

  /** Whether bytes are waiting for the peer to read. */
  public boolean isBlocked() {
    return writing;
  }

  /**
   * Whether the peer has taken bytes since the last write. The system reports room only once much
   * of a socket's buffer is free, which a slow reader may take long to reach. So this tries a
   * write.
   */
  public boolean isBeingRead() {
    ChannelOutboundBuffer unwritten = channel.unsafe().outboundBuffer();
    if (!writing || unwritten == null || !(channel instanceof AbstractNioChannel socket)) {
      return false;
    }
    long before = unwritten.totalPendingWriteBytes() - unwritten.currentProgress();
    socket.unsafe().forceFlush();
    return channel.isActive()
        && unwritten.totalPendingWriteBytes() - unwritten.currentProgress() < before;
  }

  /** Adds a frame for the next {@link #flush}, and takes over its body's array. */
  public void add(Frame frame, Receipt receipt) {
    waiting.add(new Entry(frame, receipt));
    bytes += Frame.HEADER_BYTES + frame.length();
  }

  public void add(Frame frame) {
    add(frame, (unused, sent) -> {});
  }

  /** Sends a heartbeat or the like, unless the peer is far behind anyway. */
  public void sendEvent(Frame event) {
    if (hasRoom()) {
      add(event);
      flush();
    }
  }

  public void flush() {
    for (int i = 0; i < PIECES_AT_ONCE && !writing && !waiting.isEmpty(); i++) {
      writePiece();
    }
    if (!writing && !waiting.isEmpty()) {
      channel.eventLoop().execute(this::resume);
    }
  }

  private void resume() {
    flush();
    onProgress.run();
  }

  private void writePiece() {
    writing = true;
    ChannelFuture write;
    try {
      write = channel.writeAndFlush(Unpooled.wrappedBuffer(nextPiece()));
    } catch (OutOfMemoryError e) {
      write = channel.newFailedFuture(e);
    }
    if (write.isDone()) {
      written(write.cause());
      return;
    }
    write.addListener(
        done -> {
          written(done.cause());
          // Netty calls this from within a flush, and ignores a flush made from there.
          channel.eventLoop().execute(this::resume);
        });
  }

  private ByteBuffer nextPiece() {
    Bytes first = waiting.element().frame().body();
    if (taken >= 0 && first.length() - taken > PIECE_BYTES) {
      taken += PIECE_BYTES;
      bytes -= PIECE_BYTES;
      return ByteBuffer.wrap(first.array(), taken - PIECE_BYTES, PIECE_BYTES);
    }
    var piece = ByteBuffer.allocate((int) Math.min(bytes, PIECE_BYTES));
    while (!waiting.isEmpty() && piece.remaining() >= (taken < 0 ? Frame.HEADER_BYTES : 1)) {
      Frame frame = waiting.element().frame();
      if (taken < 0) {
        frame.putHeader(piece);
        taken = 0;
      }
      int count = Math.min(frame.length() - taken, piece.remaining());
      piece.put(frame.body().array(), taken, count);
      taken += count;
      if (taken == frame.length()) {
        leaving.add(waiting.remove());
        taken = -1;
      }
    }
    bytes -= piece.position();
    return piece.flip();
  }

  private void written(@Nullable Throwable failure) {
    if (failure != null) {
      leaving.addAll(waiting);
      waiting.clear();
      bytes = 0;
      taken = -1;
    }
    for (Entry entry = leaving.poll(); entry != null; entry = leaving.poll()) {
      entry.receipt().left(entry.frame(), failure == null);
      if (failure == null) {
        spares.give(entry.frame().body().array());
      }
    }
    writing = false;
    if (failure != null && !(failure instanceof ClosedChannelException)) {
      channel.pipeline().fireExceptionCaught(failure);
    }
  }
}
