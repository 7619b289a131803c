package io.covey.integration;

import static org.awaitility.Awaitility.await;

import com.alibaba.nacos.api.NacosFactory;
import com.alibaba.nacos.api.config.ConfigService;
import com.alibaba.nacos.api.exception.NacosException;
import com.fasterxml.jackson.databind.JsonNode;
import io.covey.rpc.URL;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.UUID;

/** A new namespace of a Nacos server. */
final class NacosNamespace implements RegistryServer {
  final String id = UUID.randomUUID().toString();
  final NacosServer server;

  NacosNamespace() throws IOException {
    this(NacosServer.shared());
  }

  NacosNamespace(NacosServer server) throws IOException {
    this.server = server;
    server.send("POST", "admin/core/namespace", "namespaceId=%s&namespaceName=%s", id, id);
  }

  @Override
  public String address() {
    return "nacos://127.0.0.1:" + server.port + "?timeout=60000&namespace=" + id;
  }

  @Override
  public void writeProperties(String owner, String text) throws IOException {
    write(owner, "dubbo.properties", text);
  }

  void write(String group, String dataId, String text) throws IOException {
    server.send(
        "POST",
        "admin/cs/config",
        "namespaceId=%s&groupName=%s&dataId=%s&content=%s",
        id,
        group,
        dataId,
        text);
    try (var client = new PlainClient()) {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> text.equals(client.config.getConfig(dataId, group, 3000)));
    }
  }

  /** Only what clients are given shows that a write has come through. */
  private final class PlainClient implements AutoCloseable {
    final ConfigService config;

    PlainClient() throws IOException {
      var settings = new Properties();
      settings.putAll(URL.valueOf(address() + NacosServer.LOGIN).getParameters());
      settings.put("serverAddr", "127.0.0.1:" + server.port);
      try {
        config = NacosFactory.createConfigService(settings);
      } catch (NacosException e) {
        throw new IOException(e);
      }
    }

    @Override
    public void close() throws IOException {
      try {
        config.shutDown();
      } catch (NacosException e) {
        throw new IOException(e);
      }
    }
  }

  /** The ports that are listed under a service name of a naming group. */
  List<Integer> ports(String group, String name) throws IOException {
    return server
        .send(
            "GET",
            "admin/ns/instance/list",
            "namespaceId=%s&groupName=%s&serviceName=%s",
            id,
            group,
            name)
        .findValues("port")
        .stream()
        .map(JsonNode::asInt)
        .toList();
  }

  /** Edits an instance as the console does, with a change such as {@code enabled=false}. */
  void edit(String name, int port, String change, Object... values) throws IOException {
    String host =
        server
            .send("GET", "admin/ns/instance/list", "namespaceId=%s&serviceName=%s", id, name)
            .findValue("ip")
            .asText();
    server.send(
        "PUT",
        "admin/ns/instance",
        "namespaceId="
            + id
            + "&serviceName="
            + name
            + "&ip="
            + host
            + "&port="
            + port
            + "&ephemeral=true&"
            + change,
        values);
  }

  @Override
  public void stop() {
    server.close();
  }

  @Override
  public void restart() throws IOException {
    server.start();
  }

  /** The next test needs the server, even if this one has failed while it was stopped. */
  @Override
  public void close() throws IOException {
    server.start();
  }
}
