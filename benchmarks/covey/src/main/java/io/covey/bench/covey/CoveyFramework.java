package io.covey.bench.covey;

import io.covey.Covey;
import io.covey.ProtocolConfig;
import io.covey.bench.node.Echo;
import io.covey.bench.node.Framework;
import java.util.HashMap;
import java.util.Map;

/** Covey, through its Java API. */
public final class CoveyFramework implements Framework {
  @Override
  public void serve(String registry, int port, Echo service, Map<String, String> settings) {
    var rest = new HashMap<>(settings);
    ProtocolConfig protocol = ProtocolConfig.onPort(port);
    String threads = rest.remove("threads");
    if (threads != null) {
      protocol = protocol.threads(Integer.parseInt(threads));
    }
    Covey covey = Covey.builder("provider").registry(registry).protocol(protocol).build();
    Runtime.getRuntime().addShutdownHook(new Thread(covey::close));
    var builder = covey.service(Echo.class, service);
    rest.forEach(builder::parameter);
    builder.export();
  }

  @Override
  public References consume(String registry) {
    Covey covey = Covey.builder("consumer").registry(registry).build();
    return settings -> {
      var builder = covey.reference(Echo.class);
      settings.forEach(builder::parameter);
      return builder.get();
    };
  }
}
