package io.covey.bootstrap.internal;

import io.covey.bootstrap.internal.observe.Observer;
import io.covey.cluster.internal.Pipelines;
import io.covey.internal.Environment;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.function.UnaryOperator;

/** What the serving and the calling side of an application share. */
record Parts(
    Environment environment,
    Protocol protocol,
    Registries registries,
    Pipelines pipelines,
    OwnUrls urls,
    LocalServices localServices,
    List<Observer> observers) {

  <T> UnaryOperator<Invoker<T>> observed(
      Observer.Stage stage, ServiceDescriptor<T> service, URL url) {
    return Observer.layers(observers, stage, service, url);
  }
}
