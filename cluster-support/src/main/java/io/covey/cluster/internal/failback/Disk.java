package io.covey.cluster.internal.failback;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Every step by which a store changes its files, so that a test can see the files between any two.
 * It avoids writing through channels, which an interrupt would close.
 */
class Disk {
  void write(RandomAccessFile file, long position, byte[] bytes) throws IOException {
    file.seek(position);
    file.write(bytes);
  }

  void truncate(RandomAccessFile file, long length) throws IOException {
    file.setLength(length);
  }

  void sync(RandomAccessFile file) throws IOException {
    file.getFD().sync();
  }

  /** Puts a file that has been synced in the place of another, all at once. */
  void replace(Path draft, Path target) throws IOException {
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Makes the names in the file's folder last. */
  void syncFolderOf(Path file) throws IOException {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return; // Windows cannot open a folder.
    }
    boolean interrupted = Thread.interrupted();
    try (var folder =
        FileChannel.open(file.toAbsolutePath().resolveSibling("."), StandardOpenOption.READ)) {
      folder.force(true);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Fills the draft of a file. */
  interface Content {
    void writeTo(RandomAccessFile draft) throws IOException;
  }

  /** Writes and syncs a file beside the target, for {@link #replace}. */
  final Path draft(Path target, Content content) throws IOException {
    Path draft = Path.of(target + ".new");
    try (var file = new RandomAccessFile(draft.toFile(), "rw")) {
      truncate(file, 0);
      content.writeTo(file);
      sync(file);
    } catch (IOException e) {
      Files.deleteIfExists(draft);
      throw e;
    }
    return draft;
  }

  /** After a crash, the file is either as it was or whole. */
  final void create(Path target, Content content) throws IOException {
    replace(draft(target, content), target);
    syncFolderOf(target);
  }
}
