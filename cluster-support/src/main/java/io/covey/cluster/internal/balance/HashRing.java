package io.covey.cluster.internal.balance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Dubbo's ring: MD5 points that depend on a provider's address alone. Immutable. */
final class HashRing {
  private static final int POINTS_PER_DIGEST = 4;
  private static final int OWNER_BITS = 31;

  /** Sorted. Each is a point above its owner, inverted so that the later owner of a point wins. */
  private final long[] entries;

  HashRing(List<String> addresses, int nodes) {
    int digests = nodes / POINTS_PER_DIGEST;
    entries = new long[addresses.size() * digests * POINTS_PER_DIGEST];
    MessageDigest md5 = md5();
    int filled = 0;
    for (int owner = 0; owner < addresses.size(); owner++) {
      for (int i = 0; i < digests; i++) {
        ByteBuffer digest = digest(md5, addresses.get(owner) + i);
        while (digest.hasRemaining()) {
          entries[filled++] = nextPoint(digest) | (Integer.MAX_VALUE - owner);
        }
      }
    }
    Arrays.sort(entries);
  }

  /** The position of the first of the members, of which there must be one, at or after the key. */
  int ownerOf(String key, BitSet members) {
    int found = Arrays.binarySearch(entries, nextPoint(digest(md5(), key)));
    for (int i = found < 0 ? -found - 1 : found; ; i++) {
      int owner = Integer.MAX_VALUE - (int) (entries[i % entries.length] & Integer.MAX_VALUE);
      if (members.get(owner)) {
        return owner;
      }
    }
  }

  private static long nextPoint(ByteBuffer digest) {
    return Integer.toUnsignedLong(digest.getInt()) << OWNER_BITS;
  }

  private static ByteBuffer digest(MessageDigest md5, String text) {
    return ByteBuffer.wrap(md5.digest(text.getBytes(UTF_8))).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static MessageDigest md5() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("consistenthash needs MD5, which this JVM lacks", e);
    }
  }
}
