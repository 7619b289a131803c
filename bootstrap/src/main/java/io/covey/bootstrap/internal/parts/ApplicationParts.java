package io.covey.bootstrap.internal.parts;

import io.covey.bootstrap.internal.addresses.OwnUrls;
import io.covey.bootstrap.internal.inprocess.LocalServices;
import io.covey.bootstrap.internal.observe.Observer;
import io.covey.bootstrap.internal.registries.Registries;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.Protocol;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.function.UnaryOperator;

/** What the serving and the calling side of an application share. */
public record ApplicationParts(
    Environment environment,
    Protocol protocol,
    Registries registries,
    OwnUrls urls,
    LocalServices localServices,
    List<Observer> observers) {

  public <T> UnaryOperator<Invoker<T>> observed(
      Observer.Stage stage, ServiceDescriptor<T> service, URL url) {
    return Observer.layers(observers, stage, service, url);
  }
}
