package io.covey.bench.dubbo;

import io.covey.bench.node.Echo;
import io.covey.bench.node.Framework;
import java.util.HashMap;
import java.util.Map;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;

/** Dubbo with its defaults, its shutdown hook among them, except that QoS is off. */
public final class DubboFramework implements Framework {
  @Override
  public void serve(String registry, int port, Echo service, Map<String, String> settings) {
    var rest = new HashMap<>(settings);
    var protocol = new ProtocolConfig("dubbo", port);
    String threads = rest.remove("threads");
    if (threads != null) {
      protocol.setThreads(Integer.valueOf(threads));
    }
    var config = new ServiceConfig<Echo>();
    config.setInterface(Echo.class);
    config.setRef(service);
    config.setParameters(rest);
    application("provider", registry).protocol(protocol).service(config).start();
  }

  @Override
  public References consume(String registry) {
    application("consumer", registry).start();
    return settings -> {
      var reference = new ReferenceConfig<Echo>();
      reference.setInterface(Echo.class);
      reference.setParameters(new HashMap<>(settings));
      return reference.get();
    };
  }

  private static DubboBootstrap application(String name, String registry) {
    var application = new ApplicationConfig(name);
    application.setQosEnable(false);
    application.setLogger("slf4j");
    return DubboBootstrap.getInstance()
        .application(application)
        .registry(new RegistryConfig(registry));
  }
}
