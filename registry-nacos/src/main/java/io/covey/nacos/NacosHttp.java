package io.covey.nacos;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.registry.internal.store.JsonTrees;
import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.store.RegistrySettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks the server's HTTP API for what the client cannot tell: instances that are offline, the keys
 * of a group, and the namespaces. Nacos 3 shows these only to a login, unless it is told otherwise.
 * Thread-safe; blocks.
 */
final class NacosHttp {
  private static final int CONNECT_MILLIS = 1_000;
  private static final int READ_MILLIS = 2_000;
  private static final String ANY_KEY = "dataId=&search=accurate&pageSize=500&pageNo=%s";
  private static final int MAX_REPLY_BYTES = 64 << 20;

  private final NacosAddress address;
  private final String namespace;

  /** Null until it is known. */
  @GuardedBy("this")
  private @Nullable Boolean version3;

  @GuardedBy("this")
  private String token = "";

  /** The one that answered last comes first. */
  @GuardedBy("this")
  private final List<InetSocketAddress> servers;

  private record Reply(int status, String body) {}

  NacosHttp(NacosAddress address, String namespace) {
    this.address = address;
    this.namespace = namespace;
    this.servers = new ArrayList<>(address.servers());
  }

  /** Those of a service that an operator has taken offline. */
  synchronized List<Listed> offlineInstances(String group, String service) throws IOException {
    JsonNode all =
        isVersion3()
            ? get(
                    "v3/admin/ns/instance/list?namespaceId=%s&groupName=%s&serviceName=%s",
                    namespace, group, service)
                .path("data")
            : get(
                    "v1/ns/catalog/instances?namespaceId=%s&serviceName=%s&clusterName=DEFAULT&pageNo=1&pageSize=100000",
                    namespace, group + "@@" + service)
                .path("list");
    var offline = new ArrayList<Listed>();
    for (JsonNode each : all) {
      if (!each.path("enabled").asBoolean(true)) {
        offline.add(
            new Listed(
                    JsonTrees.text(each, "ip"),
                    each.path("port").asInt(),
                    JsonTrees.texts(each.path("metadata")))
                .offline());
      }
    }
    return offline;
  }

  /** The data ids of a group in the config store. */
  synchronized List<String> keys(String group) throws IOException {
    var keys = new ArrayList<String>();
    for (int page = 1, pages = 1; page <= pages; page++) {
      String tenant = namespace.equals(NacosAddress.PUBLIC) ? "" : namespace;
      JsonNode found =
          isVersion3()
              ? get(
                      "v3/admin/cs/config/list?namespaceId=%s&groupName=%s&configDetail=&"
                          + ANY_KEY,
                      namespace,
                      group,
                      page)
                  .path("data")
              : get("v1/cs/configs?tenant=%s&group=%s&" + ANY_KEY, tenant, group, page);
      found.path("pageItems").forEach(item -> keys.add(JsonTrees.text(item, "dataId")));
      pages = found.path("pagesAvailable").asInt();
    }
    return keys;
  }

  /** Their display names, by id. */
  synchronized Map<String, String> namespaces() throws IOException {
    var names = new TreeMap<String, String>();
    get(isVersion3() ? "v3/admin/core/namespace/list" : "v1/console/namespaces")
        .path("data")
        .forEach(
            each ->
                names.put(
                    JsonTrees.text(each, "namespace"), JsonTrees.text(each, "namespaceShowName")));
    return names;
  }

  @GuardedBy("this")
  private boolean isVersion3() throws IOException {
    if (version3 == null) {
      version3 = send("v3/admin/core/state", null).status() != HttpURLConnection.HTTP_NOT_FOUND;
    }
    return version3;
  }

  /** What is not there is a missing node. */
  @GuardedBy("this")
  private JsonNode get(String template, Object... values) throws IOException {
    String target = fill(template, values);
    Reply reply = send(target, null);
    if (reply.status() == HttpURLConnection.HTTP_FORBIDDEN && logIn()) {
      reply = send(target, null);
    }
    if (reply.status() == HttpURLConnection.HTTP_FORBIDDEN) {
      throw new IOException(Login.whyUnauthorized(address.login()));
    } else if (reply.status() == HttpURLConnection.HTTP_OK) {
      return parse(reply);
    } else if (isAboutAnUnknownService(reply)) {
      return JsonTrees.object();
    }
    throw new IOException(target.split("\\?", 2)[0] + " answered " + reply.status());
  }

  /** The status differs from one version to the next. */
  private static boolean isAboutAnUnknownService(Reply reply) {
    return Pattern.compile("(?is)service.*(not found|not exist)").matcher(reply.body()).find();
  }

  @GuardedBy("this")
  private boolean logIn() throws IOException {
    Login login = address.login();
    if (login == null) {
      return false;
    }
    token = "";
    Reply reply =
        send(
            isVersion3() ? "v3/auth/user/login" : "v1/auth/users/login",
            fill("username=%s&password=%s", login.user(), login.password()));
    token =
        reply.status() == HttpURLConnection.HTTP_OK
            ? JsonTrees.text(parse(reply), "accessToken")
            : "";
    return !token.isEmpty();
  }

  private static JsonNode parse(Reply reply) throws IOException {
    try {
      return JsonTrees.parse(reply.body());
    } catch (IllegalArgumentException e) {
      throw new IOException("its answer is not JSON", e);
    }
  }

  private static String fill(String template, Object... values) {
    return template.formatted(
        Stream.of(values).map(value -> URLEncoder.encode(value.toString(), UTF_8)).toArray());
  }

  /** To the first server that answers. With a form, it is a POST. */
  @GuardedBy("this")
  private Reply send(String target, @Nullable String form) throws IOException {
    String context = address.url().getParameter("contextPath", "nacos").replaceAll("^/|/$", "");
    String path = (context.isEmpty() ? "/" : '/' + context + '/') + target;
    var problems = new ArrayList<String>();
    for (InetSocketAddress server : List.copyOf(servers)) {
      try {
        return exchange(URI.create("http://" + RegistrySettings.address(server) + path), form);
      } catch (IOException | IllegalArgumentException e) {
        problems.add("HTTP to " + RegistrySettings.address(server) + " failed: " + e.getMessage());
        Collections.rotate(servers, -1);
      }
    }
    throw new IOException(String.join("; ", problems));
  }

  @GuardedBy("this")
  private Reply exchange(URI uri, @Nullable String form) throws IOException {
    var request = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    try {
      request.setConnectTimeout(CONNECT_MILLIS);
      request.setReadTimeout(READ_MILLIS);
      request.setInstanceFollowRedirects(false);
      if (!token.isEmpty()) {
        request.setRequestProperty("Authorization", "Bearer " + token);
      }
      if (form != null) {
        request.setDoOutput(true);
        try (OutputStream out = request.getOutputStream()) {
          out.write(form.getBytes(UTF_8));
        }
      }
      int status = request.getResponseCode();
      try (InputStream in =
          status < HttpURLConnection.HTTP_BAD_REQUEST
              ? request.getInputStream()
              : request.getErrorStream()) {
        return new Reply(
            status, in == null ? "" : new String(in.readNBytes(MAX_REPLY_BYTES), UTF_8));
      }
    } finally {
      request.disconnect();
    }
  }
}
