package example.programs.beans;

import static example.programs.Report.attempt;

import example.programs.Clerk;
import example.programs.Desk;
import example.programs.Report;
import java.util.List;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.annotation.DubboReference;
import org.apache.dubbo.config.annotation.DubboService;
import org.apache.dubbo.config.spring.context.annotation.DubboComponentScan;
import org.apache.dubbo.config.spring.context.annotation.EnableDubboConfig;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Plain Spring, configured by beans whose class has injected fields, one of them a reference. */
@Configuration
@EnableDubboConfig
@DubboComponentScan
public class BeansProgram {
  @Value("${registry}")
  String address;

  @DubboReference(scope = "remote", consumer = "patient", check = false)
  Desk desk;

  @DubboService(protocol = "second")
  static class Scanned extends Clerk {
    Scanned() {
      super("scanned");
    }
  }

  @Bean
  ApplicationConfig application() {
    return new ApplicationConfig("beans");
  }

  @Bean
  RegistryConfig registry() {
    var registry = new RegistryConfig(address);
    registry.setRegisterMode("interface");
    return registry;
  }

  @Bean
  ProtocolConfig first() {
    return new ProtocolConfig("dubbo", 20993);
  }

  @Bean
  ProtocolConfig second() {
    return new ProtocolConfig("dubbo", 20994);
  }

  @Bean
  ProviderConfig provider() {
    var provider = new ProviderConfig();
    provider.setGroup("beans");
    return provider;
  }

  @Bean
  ConsumerConfig patient() {
    var consumer = new ConsumerConfig();
    consumer.setGroup("beans");
    consumer.setTimeout(20_000);
    return consumer;
  }

  @Bean(initMethod = "export")
  ServiceConfig<Desk> byHand() {
    var service = new ServiceConfig<Desk>();
    service.setInterface(Desk.class);
    service.setGroup("by-hand");
    service.setProtocol(first());
    service.setRef(new Clerk("by hand"));
    return service;
  }

  @Bean
  ReferenceConfig<Desk> toByHand() {
    var reference = new ReferenceConfig<Desk>();
    reference.setInterface(Desk.class);
    reference.setGroup("by-hand");
    reference.setScope("remote");
    return reference;
  }

  public static void main(String[] arguments) {
    System.setProperty("registry", arguments[0]);
    Report.run(
        () -> {
          try (var context = new AnnotationConfigApplicationContext(BeansProgram.class)) {
            BeansProgram program = context.getBean(BeansProgram.class);
            for (Desk desk : List.of(program.desk, program.toByHand().get())) {
              attempt("call", () -> desk.ask("port"));
            }
            attempt("who", () -> program.desk.ask("who"));
          }
          return null;
        });
  }
}
