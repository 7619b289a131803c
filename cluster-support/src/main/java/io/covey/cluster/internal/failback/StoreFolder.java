package io.covey.cluster.internal.failback;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import io.covey.internal.text.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** The sole use of a folder whose format is known. */
final class StoreFolder implements Closeable {
  private static final String FORMAT = "covey-failback " + CallFormat.VERSION;

  /** A Covey that was just closed may still be recording its last attempts. */
  private static final Duration HANDOVER = Duration.ofSeconds(1);

  private final FileChannel jvmLock;
  private final FileChannel processLock;

  private StoreFolder(FileChannel jvmLock, FileChannel processLock) {
    this.jvmLock = jvmLock;
    this.processLock = processLock;
  }

  /** Makes the folder if need be, for its owner's eyes only. */
  static StoreFolder take(Path folder) throws IOException {
    Path format = folder.resolve("format");
    if (Files.exists(format)) {
      String found = Files.readString(format).strip();
      if (!found.equals(FORMAT)) {
        throw new IOException(
            "its format is \"%s\", and this Covey reads \"%s\"; use the release that wrote it"
                .formatted(Text.printable(found), FORMAT));
      }
    } else if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new IOException("it is not a folder");
    } else if (!Files.exists(folder)) {
      Files.createDirectories(folder);
      if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      }
    }
    // Closing any channel of a file ends the whole process's lock on it. So rivals in this JVM are
    // turned away at a file of their own, before they touch the one that keeps processes out.
    FileChannel jvmLock = lock(folder.resolve("jvm.lock"), /* shared= */ true);
    FileChannel processLock = null;
    try {
      processLock = lock(folder.resolve("process.lock"), /* shared= */ false);
      if (!Files.exists(format)) {
        Path draft = folder.resolve("format.new");
        Files.writeString(draft, FORMAT + "\n", CREATE, WRITE, SYNC);
        Files.move(draft, format, StandardCopyOption.ATOMIC_MOVE);
      }
      return new StoreFolder(jvmLock, processLock);
    } catch (IOException e) {
      if (processLock != null) {
        processLock.close();
      }
      jvmLock.close();
      throw e;
    }
  }

  private static FileChannel lock(Path file, boolean shared) throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE);
    long start = System.nanoTime();
    try {
      while (true) {
        try {
          if (channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
            throw new IOException("another process holds it; give each a folder of its own");
          }
          return channel;
        } catch (OverlappingFileLockException e) {
          if (System.nanoTime() - start > HANDOVER.toNanos()) {
            throw new IOException(
                "another Covey in this process holds it; give each a folder of its own", e);
          }
          LockSupport.parkNanos(HANDOVER.toNanos() / 100);
        }
      }
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    try (jvmLock) {
      processLock.close();
    }
  }
}
