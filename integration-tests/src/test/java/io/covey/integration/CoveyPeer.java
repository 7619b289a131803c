package io.covey.integration;

import io.covey.Covey;
import io.covey.interop.Call;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.interop.ShopService;
import io.covey.rpc.EchoService;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A Covey application in the test's own JVM. */
final class CoveyPeer implements Peer {
  private final Covey covey;
  private final List<Shop> references = new CopyOnWriteArrayList<>();

  CoveyPeer(Covey covey) {
    this.covey = covey;
  }

  @Override
  public int export(String name, Map<String, String> settings) {
    var service =
        covey.service(
            Shop.class,
            new ShopService(
                name,
                key -> RpcContext.getServerAttachment().getAttachment(key),
                (key, value) -> RpcContext.getServerResponseContext().setAttachment(key, value),
                PrivateException::new));
    settings.forEach(service::parameter);
    return service.export().urls().get(0).getPort();
  }

  @Override
  public synchronized int refer(Map<String, String> settings) {
    var reference = covey.reference(Shop.class);
    settings.forEach(reference::parameter);
    references.add(reference.get());
    return references.size() - 1;
  }

  @Override
  public Reply call(int reference, Call call) {
    call.attachments().forEach(RpcContext.getClientAttachment()::setAttachment);
    Call own = call.method().equals("$echo") ? call.declaredBy(EchoService.class) : call;
    Reply reply = own.applyTo(references.get(reference));
    return new Reply(
        reply.value(),
        reply.thrown() instanceof RpcException e
            ? new CallFailedException(e.getCode(), e)
            : reply.thrown(),
        RpcContext.getClientResponseContext().getObjectAttachments());
  }

  private static final class PrivateException extends RuntimeException {
    PrivateException(String message) {
      super(message);
    }
  }
}
