package io.covey.cluster.internal.failback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.covey.internal.text.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The sole use of a folder whose format is known. */
final class StoreFolder implements Closeable {
  static final int VERSION = 2;

  private static final String FORMAT = "covey-failback " + VERSION;
  private static final String FORMAT_1 = "covey-failback 1";

  /** A Covey that was just closed may still be recording its last attempts. */
  private static final Duration HANDOVER = Duration.ofSeconds(1);

  private final Path path;
  private final FileChannel jvmLock;
  private final FileChannel processLock;

  private StoreFolder(Path path, FileChannel jvmLock, FileChannel processLock) {
    this.path = path;
    this.jvmLock = jvmLock;
    this.processLock = processLock;
  }

  /** Makes the folder if need be, for its owner's eyes only. */
  static StoreFolder take(Path folder) throws IOException {
    String found = formatOf(folder);
    if (found != null && !found.equals(FORMAT) && !found.equals(FORMAT_1)) {
      throw new IOException(
          "its format is \"%s\", and this Covey reads up to \"%s\"; use the release that wrote it"
              .formatted(Text.printable(found), FORMAT));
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
    try {
      FileChannel processLock = lock(folder.resolve("process.lock"), /* shared= */ false);
      return new StoreFolder(folder.toAbsolutePath(), jvmLock, processLock);
    } catch (IOException e) {
      jvmLock.close();
      throw e;
    }
  }

  private static @Nullable String formatOf(Path folder) throws IOException {
    Path format = folder.resolve("format");
    String text = Files.exists(format) ? new String(Files.readAllBytes(format), UTF_8).strip() : "";
    return text.isEmpty() ? null : text;
  }

  Path log() {
    return path.resolve("calls.log");
  }

  Path version1File() {
    return path.resolve("calls.mv");
  }

  boolean hasFormat() throws IOException {
    return formatOf(path) != null;
  }

  /** Goes by the files if {@code format} is missing or empty. */
  boolean isVersion1() throws IOException {
    return hasFormat()
        ? FORMAT_1.equals(formatOf(path))
        : Files.exists(version1File()) && !Files.exists(log());
  }

  void recordFormat(Disk disk) throws IOException {
    if (!FORMAT.equals(formatOf(path))) {
      disk.create(
          path.resolve("format"), draft -> disk.write(draft, 0, (FORMAT + "\n").getBytes(UTF_8)));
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
