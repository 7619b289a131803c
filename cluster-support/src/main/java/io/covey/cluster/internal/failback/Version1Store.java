package io.covey.cluster.internal.failback;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;

/** Reads the calls of a store in version 1, and leaves its file as it is. */
final class Version1Store {
  private Version1Store() {}

  static List<StoredCall> read(Path file) throws IOException {
    if (!Files.exists(file) || Files.size(file) == 0) {
      return List.of(StoredCall.unknownLoss(file.getFileName() + " is missing or empty"));
    }
    try {
      Class.forName("org.h2.mvstore.MVStore", false, Version1Store.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IOException(
          "it is in version 1, and migrating it needs a library: add com.h2database:h2-mvstore:2.4.240",
          e);
    }
    // An interrupt would close the library's channel.
    boolean interrupted = Thread.interrupted();
    try {
      return Library.read(file);
    } catch (RuntimeException | AssertionError e) {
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

  /** Loaded only if the library is there. */
  private static final class Library {
    private Library() {}

    static List<StoredCall> read(Path file) {
      // After a crash, only a search of the whole file is sure to find the last commit.
      MVStore store =
          new MVStore.Builder().fileName(file.toString()).readOnly().recoveryMode().open();
      try {
        var calls = new ArrayList<StoredCall>();
        long expected = 0;
        if (store.hasMap("calls")) {
          MVMap<String, byte[]> records =
              store.openMap(
                  "calls",
                  new MVMap.Builder<String, byte[]>()
                      .keyType(StringDataType.INSTANCE)
                      .valueType(ByteArrayDataType.INSTANCE));
          expected = records.sizeAsLong();
          records.forEach(
              (id, record) ->
                  calls.add(
                      CallFormat.decodeVersion1(
                          LogFormat.isId(id) ? id : UUID.randomUUID().toString(), record)));
        }
        // The library skips a page that it cannot read, and falls back to an earlier commit.
        long written = DataUtils.readHexLong(store.getStoreHeader(), "version", 0);
        if (calls.size() < expected
            || store.getCurrentVersion() < written
            || !store.hasMap("calls")) {
          calls.add(StoredCall.unknownLoss(file.getFileName() + " is damaged or cut short"));
        }
        return calls;
      } finally {
        store.closeImmediately();
      }
    }
  }
}
