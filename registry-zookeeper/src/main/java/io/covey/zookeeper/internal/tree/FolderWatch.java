package io.covey.zookeeper.internal.tree;

import io.covey.internal.list.ListChange;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the URLs in a folder. A missing folder is empty, and is not created. */
final class FolderWatch implements DesiredNode<List<URL>> {
  private static final Logger log = LoggerFactory.getLogger(FolderWatch.class);
  private static final Pattern PARAMETERS = Pattern.compile("(?is)([?&=]|%3F|%26|%3D).*");
  private static final Pattern LOGIN = Pattern.compile("(?is)^.*(@|%40)");

  private final String path;

  /**
   * The entries by node name, oldest first. A malformed entry is kept as an empty value, so that it
   * is reported once.
   */
  private final Map<String, Optional<URL>> entries = new LinkedHashMap<>();

  private List<String> lastNames = List.of();
  private @Nullable Stat lastRead;

  FolderWatch(String path) {
    this.path = path;
  }

  @Override
  public @Nullable List<URL> reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    lastRead = null;
    try {
      var stat = new Stat();
      update(
          client
              .getChildren()
              .storingStatIn(stat)
              .usingWatcher(upkeep.watcherOf(path))
              .forPath(path));
      lastRead = stat;
    } catch (KeeperException.NoNodeException missing) {
      if (client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path) != null) {
        return null;
      }
      update(List.of());
    }
    var urls = new ArrayList<URL>(entries.size());
    entries.values().forEach(entry -> entry.ifPresent(urls::add));
    return Collections.unmodifiableList(urls);
  }

  private void update(List<String> names) {
    // ZooKeeper keeps the order of the names that stay, so few have to be hashed.
    ListChange<String> change = ListChange.between(lastNames, names);
    change.removed().forEach(entries::remove);
    change.added().stream().sorted().forEach(name -> entries.put(name, parse(name)));
    lastNames = names;
  }

  private Optional<URL> parse(String name) {
    try {
      return Optional.of(Layout.entry(name));
    } catch (IllegalArgumentException e) {
      log.warn(
          "Skipping the entry \"{}\" in {}: expected an encoded protocol://host:port/path URL",
          withoutSecrets(name),
          path);
      return Optional.empty();
    }
  }

  private static String withoutSecrets(String name) {
    String afterLogin = LOGIN.matcher(name).replaceFirst("");
    String beforeParameters = PARAMETERS.matcher(name).replaceFirst("");
    int start = name.length() - afterLogin.length();
    int end = beforeParameters.length();
    // If an @ follows a ?, the text between them may be part of a password or of a token. No part
    // of such a name is safe to show.
    return start > end
        ? "..."
        : Text.printable(
            (start > 0 ? "..." : "")
                + name.substring(start, end)
                + (end < name.length() ? "..." : ""));
  }

  @Override
  public boolean isUnchanged(CuratorFramework client) throws Exception {
    return lastRead != null && lastRead.equals(client.checkExists().forPath(path));
  }

  @Override
  public boolean isReadAfreshForNewListeners() {
    return true;
  }

  @Override
  public String action() {
    return "read " + path;
  }
}
