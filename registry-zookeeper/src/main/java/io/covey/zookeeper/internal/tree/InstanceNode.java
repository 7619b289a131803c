package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.JsonTrees;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.rpc.URL;
import java.util.Collection;
import java.util.Optional;
import org.apache.curator.framework.CuratorFramework;
import org.jspecify.annotations.Nullable;

/** Keeps an instance's node, which is JSON in Curator's format, at its latest revision. */
public final class InstanceNode implements DesiredNode<Boolean> {
  private final OwnNode node;
  private final String action;
  private String json = "";

  InstanceNode(String path, Registration first) {
    this.node = new OwnNode(path, path, true);
    this.action = action(first.url().getAddress(), first.application());
  }

  static String action(String address, String application) {
    return "list %s as an instance of %s".formatted(address, application);
  }

  public static String json(String application, URL first, String revision) {
    ObjectNode root = JsonTrees.object().put("name", application).put("id", first.getAddress());
    root.put("address", first.getHost()).put("port", first.getPort()).putNull("sslPort");
    ObjectNode payload = root.putObject("payload");
    payload.put("@class", "org.apache.dubbo.registry.zookeeper.ZookeeperInstance");
    payload.put("id", first.getAddress()).put("name", application);
    ObjectNode metadata = payload.putObject("metadata");
    Instance.describe(first, revision).forEach(metadata::put);
    root.put("registrationTimeUTC", metadata.path("timestamp").asLong());
    return root.put("serviceType", "DYNAMIC").putNull("uriSpec").toString();
  }

  /** Like {@link Instance#of}, for a node's data. */
  static Optional<Instance> parse(String application, String json) {
    JsonNode root = JsonTrees.parse(json);
    return Instance.of(
        application,
        JsonTrees.text(root, "address"),
        root.path("port").asInt(),
        JsonTrees.texts(root.path("payload").path("metadata")));
  }

  @Override
  public boolean updateListeners(Collection<NodeListener<Boolean>> listeners) {
    Registration latest = Registration.all(listeners).get(listeners.size() - 1);
    String before = json;
    json = json(latest.application(), latest.url(), latest.metadata().revision());
    node.setData(json.getBytes(UTF_8));
    return !json.equals(before);
  }

  @Override
  public @Nullable Boolean reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    return node.reconcile(client, upkeep);
  }

  @Override
  public boolean hasWritten() {
    return node.hasWritten();
  }

  @Override
  public void withdraw(CuratorFramework client) throws Exception {
    node.withdraw(client);
  }

  @Override
  public String action() {
    return action;
  }
}
