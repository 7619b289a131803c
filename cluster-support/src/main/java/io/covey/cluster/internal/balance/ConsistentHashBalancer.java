package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.HashKeys;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import java.util.BitSet;
import java.util.List;

/**
 * {@code consistenthash}: equal arguments go to the same provider, the one that a Dubbo 3.3
 * consumer picks.
 */
final class ConsistentHashBalancer extends Balancer {
  record RingKey(int nodes) {}

  @Override
  <T> Picker<T> newPicker(ProviderList<T> providers, String method) {
    ProviderList<T> whole = providers.whole();
    MethodSettings settings = whole.get(0).settings(method);
    int nodes = settings.get(Settings.HASH_NODES);
    List<Integer> positions = settings.get(Settings.HASH_ARGUMENTS);
    // Skipping outsiders on the ring of all gives what a ring of the subset would, for no rebuild.
    HashRing ring =
        whole.derive(
            new RingKey(nodes),
            list -> new HashRing(list.stream().map(Object::toString).toList(), nodes));
    boolean all = providers.equals(whole);
    var members = new BitSet(whole.size());
    for (int i = 0; i < whole.size(); i++) {
      members.set(i, all || providers.contains(whole.get(i)));
    }
    return invocation -> whole.get(ring.ownerOf(HashKeys.of(invocation, positions), members));
  }
}
