package io.covey.zookeeper.internal.tree;

import io.covey.internal.text.Text;
import io.covey.registry.Registry.Rule;
import java.util.Arrays;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches a node's text. A missing or empty node has no text. */
final class RuleWatch implements DesiredNode<Rule> {
  private static final Logger log = LoggerFactory.getLogger(RuleWatch.class);

  private final String path;
  private byte @Nullable [] data;
  private @Nullable String text;

  RuleWatch(String path) {
    this.path = path;
  }

  @Override
  public @Nullable Rule reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    try {
      update(client.getData().usingWatcher(upkeep.watcherOf(path)).forPath(path));
    } catch (KeeperException.NoNodeException missing) {
      if (client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path) != null) {
        return null;
      }
      update(null);
    }
    return new Rule(path, text);
  }

  private void update(byte @Nullable [] read) {
    if (Arrays.equals(read, data)) {
      return;
    }
    data = read;
    try {
      text = read == null || read.length == 0 ? null : Text.decode(read);
    } catch (IllegalArgumentException e) {
      log.warn(
          "Ignoring the rule in {}: {}. {}",
          path,
          e.getMessage(),
          text == null ? "No rule applies" : "Its last good text stays in force");
    }
  }

  @Override
  public String action() {
    return "read " + path;
  }
}
