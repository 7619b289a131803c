package io.covey.cluster.internal.failback;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;

/**
 * Records by id in an MVStore; the only class that needs that library. After a failure, the next
 * use opens the file afresh at its last commit. For one thread at a time.
 */
final class RecordFile {
  private static final int CACHE_MEGABYTES = 4;
  private static final int COMMITS_PER_COMPACTION = 64;
  private static final int MIN_FILL_PERCENT = 50;
  private static final int COMPACTION_BYTES = 4 << 20;

  private final Path file;
  private @Nullable MVMap<String, byte[]> records;
  private long bytes;
  private long commits;

  RecordFile(Path file) {
    this.file = file;
  }

  byte @Nullable [] get(String id) throws IOException {
    return this.<byte @Nullable []>use(map -> map.get(id));
  }

  void forEach(BiConsumer<String, byte[]> action) throws IOException {
    use(
        map -> {
          map.forEach(action);
          return map;
        });
  }

  long count() throws IOException {
    return use(MVMap::sizeAsLong);
  }

  long bytes() throws IOException {
    return use(map -> bytes);
  }

  /** Sets a record, or with null removes it. That lasts only once it is committed. */
  void set(String id, byte @Nullable [] record) throws IOException {
    use(
        map -> {
          byte[] old = record == null ? map.remove(id) : map.put(id, record);
          bytes += (record == null ? 0 : record.length) - (old == null ? 0 : old.length);
          return map;
        });
  }

  /** Returns once all changes are on the disk itself. */
  void commit() throws IOException {
    use(
        map -> {
          MVStore store = map.getStore();
          if (++commits % COMMITS_PER_COMPACTION == 0) {
            store.compact(MIN_FILL_PERCENT, COMPACTION_BYTES);
          }
          store.commit();
          store.sync();
          return map;
        });
  }

  void close() throws IOException {
    if (records != null) {
      use(
          map -> {
            map.getStore().close();
            return map;
          });
      records = null;
    }
  }

  private <R extends @Nullable Object> R use(Function<MVMap<String, byte[]>, R> action)
      throws IOException {
    MVStore store = records == null ? null : records.getStore();
    // An interrupt would close the file's channel.
    boolean interrupted = Thread.interrupted();
    try {
      MVMap<String, byte[]> map = records;
      if (map == null) {
        store = openStore();
        map =
            store.openMap(
                "calls",
                new MVMap.Builder<String, byte[]>()
                    .keyType(StringDataType.INSTANCE)
                    .valueType(ByteArrayDataType.INSTANCE));
        bytes = map.values().stream().mapToLong(record -> record.length).sum();
        records = map;
      }
      return action.apply(map);
    } catch (RuntimeException e) {
      records = null;
      if (store != null) {
        store.closeImmediately();
      }
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new IOException(file.getFileName() + " failed: " + root, e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private MVStore openStore() {
    MVStore store =
        new MVStore.Builder()
            .fileName(file.toString())
            .cacheSize(CACHE_MEGABYTES)
            .autoCommitDisabled()
            .autoCommitBufferSize(0)
            .open();
    // Old versions are kept for writes that the system has yet to flush, but each commit is synced.
    store.setRetentionTime(0);
    return store;
  }
}
