package io.covey.cluster.internal.failback;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Shows a test the files of a folder as a crash would leave them, after each step on the disk. */
final class CrashingDisk extends Disk {
  private static final int SECTOR = 512;

  private final Path folder;
  private final Random random;
  private final Consumer<Map<String, byte[]>> onCrash;

  /** The files as of the last sync, by the names that were there at the last sync of the folder. */
  private Map<String, byte[]> synced;

  private boolean renamed;

  CrashingDisk(Path folder, Random random, Consumer<Map<String, byte[]>> onCrash)
      throws IOException {
    this.folder = folder;
    this.random = random;
    this.onCrash = onCrash;
    this.synced = filesOf(folder);
  }

  static Map<String, byte[]> filesOf(Path folder) throws IOException {
    var files = new TreeMap<String, byte[]>();
    for (String name : folder.toFile().list()) {
      if (!name.endsWith(".lock")) {
        files.put(name, Files.readAllBytes(folder.resolve(name)));
      }
    }
    return files;
  }

  /** Makes these the only files of the folder. */
  static Path restore(Map<String, byte[]> files, Path folder) throws IOException {
    Files.createDirectories(folder);
    for (String name : folder.toFile().list()) {
      Files.delete(folder.resolve(name));
    }
    for (var file : files.entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue());
    }
    return folder;
  }

  /** A disk that never waits, for the thousands of stores that these tests open. */
  static Disk hasty() {
    return new Disk() {
      @Override
      void sync(RandomAccessFile file) {}

      @Override
      void syncFolderOf(Path file) {}
    };
  }

  @Override
  void write(RandomAccessFile file, long position, byte[] bytes) throws IOException {
    if (bytes.length > LogFormat.HEAD_BYTES) {
      super.write(file, position, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
      onCrash.accept(filesOf(folder));
    }
    super.write(file, position, bytes);
    crash();
  }

  @Override
  void truncate(RandomAccessFile file, long length) throws IOException {
    super.truncate(file, length);
    crash();
  }

  @Override
  void sync(RandomAccessFile file) throws IOException {
    if (!renamed) {
      synced = filesOf(folder);
    }
    crash();
  }

  @Override
  void replace(Path draft, Path target) throws IOException {
    super.replace(draft, target);
    renamed = true;
    crash();
  }

  @Override
  void syncFolderOf(Path file) throws IOException {
    renamed = false;
    synced = filesOf(folder);
    crash();
  }

  /** Once as a killed process leaves the files, and once as a loss of power may. */
  private void crash() throws IOException {
    Map<String, byte[]> files = filesOf(folder);
    onCrash.accept(files);
    var powerless = new TreeMap<>(synced);
    if (!renamed) {
      files.forEach(
          (name, now) -> powerless.put(name, mix(synced.getOrDefault(name, new byte[0]), now)));
    }
    onCrash.accept(powerless);
  }

  /** Each sector that has changed may or may not have reached the disk. */
  private byte[] mix(byte[] old, byte[] now) {
    byte[] mixed = Arrays.copyOf(old, Math.max(old.length, now.length));
    for (int at = 0; at < now.length; at += SECTOR) {
      if (random.nextBoolean()) {
        System.arraycopy(now, at, mixed, at, Math.min(SECTOR, now.length - at));
      }
    }
    return mixed;
  }
}
