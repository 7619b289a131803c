package io.covey.interop.dubbo;

import io.covey.interop.Call;
import io.covey.interop.GenericShop;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.interop.ShopService;
import io.covey.interop.Steps;
import io.covey.interop.ValueCalls;
import io.covey.interop.ValuePeer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;
import org.apache.dubbo.config.bootstrap.DubboBootstrap;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.service.EchoService;
import org.apache.dubbo.rpc.service.GenericException;
import org.apache.dubbo.rpc.service.GenericService;
import org.jspecify.annotations.Nullable;

/** A Dubbo application with Dubbo's defaults. */
@SuppressWarnings("deprecation") // RpcContext.getContext() is all that 2.7 has.
final class DubboPeer implements Peer, ValuePeer {
  private final List<Object> references = new ArrayList<>();

  DubboPeer(String application, String registry, int port) {
    DubboBootstrap.getInstance()
        .application(new ApplicationConfig(application))
        .registry(new RegistryConfig(registry))
        .protocol(new ProtocolConfig("dubbo", port))
        .start();
  }

  @Override
  public int export(String name, Map<String, String> settings) {
    var rest = new HashMap<>(settings);
    var service = new ServiceConfig<Object>();
    service.setInterface(Shop.class);
    service.setRef(
        new ShopService(
            name,
            key -> RpcContext.getContext().getAttachment(key),
            (key, value) -> RpcContext.getServerContext().setAttachment(key, value),
            PrivateException::new));
    if (rest.remove("generic") != null) {
      GenericService generic =
          (method, types, arguments) ->
              GenericShop.answer(method, types, arguments, DubboPeer::genericException);
      service.setGeneric("true");
      service.setRef(generic);
    }
    service.setGroup(rest.remove("group"));
    service.setVersion(rest.remove("version"));
    service.setToken(rest.remove("token"));
    service.setParameters(rest);
    service.export();
    return service.getExportedUrls().get(0).getPort();
  }

  @Override
  public int refer(Map<String, String> settings) {
    var rest = new HashMap<>(settings);
    var reference = new ReferenceConfig<Object>();
    reference.setInterface(Shop.class);
    // Otherwise Dubbo prefers a service of its own JVM, and nothing crosses the wire.
    reference.setScope("remote");
    reference.setGeneric(rest.remove("generic"));
    reference.setGroup(rest.remove("group"));
    reference.setVersion(rest.remove("version"));
    reference.setUrl(rest.remove("url"));
    reference.setCheck(Boolean.valueOf(rest.getOrDefault("check", "true")));
    reference.setParameters(rest);
    references.add(reference.get());
    if (reference.get() instanceof Shop shop) {
      Steps.NESTED.set(shop);
    }
    return references.size() - 1;
  }

  @Override
  public Reply call(int reference, Call call) {
    call.attachments().forEach((key, value) -> RpcContext.getContext().setAttachment(key, value));
    Call own =
        switch (call.method()) {
          case "$echo" -> call.declaredBy(EchoService.class);
          case "$invoke", "$invokeAsync" -> call.declaredBy(GenericService.class);
          default -> call;
        };
    Reply reply = own.applyTo(references.get(reference));
    return new Reply(
        reply.value(),
        reply.thrown() instanceof RpcException e
            ? new CallFailedException(e.getCode(), e)
            : portable(reply.thrown()),
        new HashMap<>(RpcContext.getServerContext().getObjectAttachments()));
  }

  @Override
  public int exportValues(String name) {
    var service = new ServiceConfig<Object>();
    service.setInterface(classNamed(name));
    service.setRef(ValueCalls.newService(classNamed(name)));
    service.setRegister(false);
    service.export();
    return service.getExportedUrls().get(0).getPort();
  }

  @Override
  public Map<String, String> callValues(String name, int port) {
    var reference = new ReferenceConfig<Object>();
    reference.setInterface(classNamed(name));
    reference.setScope("remote");
    reference.setUrl("dubbo://127.0.0.1:" + port);
    reference.setRetries(0);
    reference.setTimeout(10_000);
    return ValueCalls.all(classNamed(name), reference.get());
  }

  private static Class<?> classNamed(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(name + " is not on the class path", e);
    }
  }

  private static RuntimeException genericException(String type, String message) {
    return new com.alibaba.dubbo.rpc.service.GenericException(type, message);
  }

  /** Dubbo 2.7 has two classes of this name, and neither extends the other. */
  private static @Nullable Throwable portable(@Nullable Throwable thrown) {
    if (thrown instanceof GenericException e) {
      return new ToldException(e.getExceptionClass(), e.getExceptionMessage());
    }
    return thrown instanceof com.alibaba.dubbo.rpc.service.GenericException e
        ? new ToldException(e.getExceptionClass(), e.getExceptionMessage())
        : thrown;
  }

  private static final class PrivateException extends RuntimeException {
    PrivateException(String message) {
      super(message);
    }
  }
}
