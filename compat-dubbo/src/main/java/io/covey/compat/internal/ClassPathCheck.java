package io.covey.compat.internal;

import io.covey.rpc.ConfigurationException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks for what is on the class path but cannot work with the bridge. */
final class ClassPathCheck {
  /** A class that every release of Dubbo has, and the bridge has not. */
  static final String OF_REAL_DUBBO = "org.apache.dubbo.common.extension.ExtensionLoader";

  private static final Logger log = LoggerFactory.getLogger(ClassPathCheck.class);

  /** Extension points whose classes Dubbo runs although no setting names them. */
  private static final List<String> UNREAD =
      List.of(
          "common.extension.ExtensionInjector",
          "config.ConfigPostProcessor",
          "config.ServiceListener",
          "registry.AddressListener",
          "registry.RegistryServiceListener",
          "rpc.ExporterListener",
          "rpc.InvokerListener",
          "rpc.PenetrateAttachmentSelector",
          "rpc.Protocol",
          "rpc.ProxyFactory",
          "rpc.cluster.ConfiguratorFactory",
          "rpc.cluster.router.state.StateRouterFactory");

  private ClassPathCheck() {}

  /** Throws {@link ConfigurationException} if Dubbo's own classes are there. */
  static void refuseRealDubbo(ClassLoader loader) {
    for (String name : List.of(OF_REAL_DUBBO, OF_REAL_DUBBO.replace("org.apache", "com.alibaba"))) {
      java.net.URL found = loader.getResource(name.replace('.', '/') + ".class");
      if (found != null) {
        throw new ConfigurationException(
            "Real Dubbo is on the class path beside io.covey:compat-dubbo, which has classes of the same names: "
                + found.getPath().replaceFirst("!/(org|com)/.*", "")
                + ". Exclude it from the dependency that brings it along");
      }
    }
  }

  static void warnOfUnreadExtensions(ClassLoader loader) {
    for (String folder :
        List.of("META-INF/dubbo/", "META-INF/dubbo/internal/", "META-INF/services/")) {
      for (String root : List.of("org.apache.dubbo.", "com.alibaba.dubbo.")) {
        UNREAD.stream()
            .flatMap(name -> loader.resources(folder + root + name))
            .forEach(
                file ->
                    log.warn(
                        "The extensions in {} will not run: Covey has no such extension point",
                        file));
      }
    }
  }
}
