package io.covey.integration;

import io.covey.Covey;
import io.covey.interop.Call;
import io.covey.interop.GenericShop;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.interop.ShopService;
import io.covey.interop.Steps;
import io.covey.rpc.EchoService;
import io.covey.rpc.GenericException;
import io.covey.rpc.GenericService;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A Covey application in the test's own JVM. */
final class CoveyPeer implements Peer {
  private final Covey covey;
  private final List<Object> references = new CopyOnWriteArrayList<>();

  CoveyPeer(Covey covey) {
    this.covey = covey;
  }

  @Override
  public int export(String name, Map<String, String> settings) {
    GenericService generic =
        (method, types, arguments) ->
            GenericShop.answer(method, types, arguments, GenericException::new);
    var service =
        settings.containsKey("generic")
            ? covey.genericService(Shop.class.getName(), generic)
            : covey.service(
                Shop.class,
                new ShopService(
                    name,
                    key -> RpcContext.getContext().getAttachment(key),
                    (key, value) -> RpcContext.getServerResponseContext().setAttachment(key, value),
                    PrivateException::new));
    settings.forEach(service::parameter);
    return service.export().urls().get(0).getPort();
  }

  @Override
  public synchronized int refer(Map<String, String> settings) {
    var reference =
        settings.containsKey("generic")
            ? covey.genericReference(Shop.class.getName())
            : covey.reference(Shop.class);
    settings.forEach(reference::parameter);
    Object proxy = reference.get();
    references.add(proxy);
    if (proxy instanceof Shop shop) {
      Steps.NESTED.set(shop);
    }
    return references.size() - 1;
  }

  @Override
  public Reply call(int reference, Call call) {
    call.attachments().forEach(RpcContext.getClientAttachment()::setAttachment);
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
            : reply.thrown() instanceof GenericException e
                ? new ToldException(e.getExceptionClass(), e.getExceptionMessage())
                : reply.thrown(),
        RpcContext.getClientResponseContext().getObjectAttachments());
  }

  private static final class PrivateException extends RuntimeException {
    PrivateException(String message) {
      super(message);
    }
  }
}
