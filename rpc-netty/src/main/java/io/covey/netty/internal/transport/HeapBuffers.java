package io.covey.netty.internal.transport;

import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Arrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps sockets working when the application has used up direct memory. Their buffers are on the
 * heap, and the JDK copies them through a few direct ones that it keeps for each I/O thread.
 */
final class HeapBuffers extends AbstractByteBufAllocator {
  private static final Logger log = LoggerFactory.getLogger(HeapBuffers.class);

  /** TLS makes up to so many records of one piece, and writes them together. */
  private static final int RESERVED_BUFFERS = 6;

  private static final int PAGE_BYTES = 8192;

  /** Chunks of 32 pages. Netty's own pool would take 4 MiB of the heap for each thread. */
  private static final int CHUNK_ORDER = 5;

  private static final int CACHED_BUFFERS = 8;

  private final ByteBufAllocator pool;

  HeapBuffers(int ioThreads) {
    pool =
        new PooledByteBufAllocator(
            false, ioThreads, 0, PAGE_BYTES, CHUNK_ORDER, CACHED_BUFFERS, CACHED_BUFFERS, false);
  }

  /** Has the JDK make this thread's direct buffers now. */
  static void reserveForThisThread() {
    var buffers = new ByteBuffer[RESERVED_BUFFERS];
    Arrays.setAll(buffers, i -> ByteBuffer.allocate(Outbox.PIECE_BYTES));
    try {
      Pipe pipe = Pipe.open();
      try (var source = pipe.source()) {
        pipe.sink().close();
        source.read(buffers);
      }
    } catch (IOException | OutOfMemoryError e) {
      log.debug("Could not reserve direct memory; sockets will take it when they need it", e);
    }
  }

  /** False keeps Netty from copying what is written into direct buffers of its own. */
  @Override
  public boolean isDirectBufferPooled() {
    return false;
  }

  @Override
  public ByteBuf ioBuffer(int initialCapacity) {
    return heapBuffer(initialCapacity);
  }

  @Override
  protected ByteBuf newHeapBuffer(int initialCapacity, int maxCapacity) {
    return pool.heapBuffer(initialCapacity, maxCapacity);
  }

  /** Only OpenSSL asks for these. */
  @Override
  protected ByteBuf newDirectBuffer(int initialCapacity, int maxCapacity) {
    return ByteBufAllocator.DEFAULT.directBuffer(initialCapacity, maxCapacity);
  }
}
