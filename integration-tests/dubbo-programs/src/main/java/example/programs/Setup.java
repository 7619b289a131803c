package example.programs;

import java.util.function.Consumer;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;

/** Configuration that the programs share. */
final class Setup {
  private Setup() {}

  static ServiceConfig<Desk> service(Desk desk, String group) {
    var service = new ServiceConfig<Desk>();
    service.setInterface(Desk.class);
    service.setRef(desk);
    service.setGroup(group);
    return service;
  }

  /** A reference that goes over the wire, and makes one attempt. */
  static ReferenceConfig<Desk> reference(String group) {
    var reference = new ReferenceConfig<Desk>();
    reference.setInterface(Desk.class);
    reference.setGroup(group);
    reference.setScope("remote");
    reference.setTimeout(20_000);
    reference.setRetries(0);
    return reference;
  }

  static Desk desk(String group, Consumer<ReferenceConfig<Desk>> settings) {
    ReferenceConfig<Desk> reference = reference(group);
    settings.accept(reference);
    return reference.get();
  }

  static RegistryConfig registry(String address) {
    var registry = new RegistryConfig(address);
    registry.setRegisterMode("interface");
    registry.setUseAsMetadataCenter(false);
    return registry;
  }
}
