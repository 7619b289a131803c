package io.covey.nacos;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.alibaba.nacos.api.exception.NacosException;
import io.covey.rpc.ConfigurationException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a mapping or a revision written. Other processes write the same text, and Nacos has no
 * owner for it, so it is never removed.
 */
final class OwnText extends TextTracker<Boolean> {
  /** As the digest of the expected text, it stands for none. */
  private static final String ABSENT = "0";

  /**
   * A write also fails if the read before it was stale. The client allows five a second, so this
   * many end within the time that an export waits.
   */
  private static final int MAX_FAILED_WRITES = 25;

  private final Edit edit;
  private @Nullable String lastFound;
  private int failedWrites;

  /** Makes the wanted text of the one that is there. */
  interface Edit {
    String apply(@Nullable String found);
  }

  OwnText(NacosConnection connection, String group, String dataId, Edit edit) {
    super(connection, group, dataId);
    this.edit = edit;
  }

  /**
   * It counts as written only once it has been read back, since a read may not see the write before
   * it.
   */
  @Override
  @Nullable Boolean request() throws NacosException {
    String found = read();
    String wanted = edit.apply(found);
    if (!Objects.equals(found, lastFound)) {
      // Another process came first, which is no refusal.
      failedWrites = 0;
      lastFound = found;
    }
    if (wanted.equals(found)) {
      return true;
    }
    // The client turns every failure of a write into false.
    if (!clients.config().publishConfigCas(dataId, group, wanted, digestOf(found))
        && ++failedWrites >= MAX_FAILED_WRITES) {
      throw new ConfigurationException(Diagnosis.ofWrite(wanted));
    }
    return null;
  }

  /** What a conditional write names as the text that it expects. */
  static String digestOf(@Nullable String text) {
    if (text == null) {
      return ABSENT;
    }
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has MD5", e);
    }
  }

  @Override
  String action() {
    return "write " + place();
  }
}
