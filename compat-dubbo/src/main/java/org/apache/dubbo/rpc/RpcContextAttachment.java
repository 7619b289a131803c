package org.apache.dubbo.rpc;

import io.covey.internal.call.CallContext;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One set of attachments, of the context that was current when it was asked for. */
public class RpcContextAttachment extends RpcContext {
  RpcContextAttachment(Function<CallContext, Map<String, Object>> attachments) {
    super(CallContext.current(), attachments);
  }

  @Override
  public RpcContextAttachment setAttachment(String key, @Nullable String value) {
    super.setAttachment(key, value);
    return this;
  }

  @Override
  public RpcContextAttachment setAttachment(String key, @Nullable Object value) {
    super.setAttachment(key, value);
    return this;
  }

  @Override
  public RpcContextAttachment setObjectAttachment(String key, @Nullable Object value) {
    super.setObjectAttachment(key, value);
    return this;
  }

  @Override
  public RpcContextAttachment removeAttachment(String key) {
    super.removeAttachment(key);
    return this;
  }

  @Override
  public RpcContextAttachment setAttachments(@Nullable Map<String, String> replacement) {
    super.setAttachments(replacement);
    return this;
  }

  @Override
  public RpcContextAttachment setObjectAttachments(@Nullable Map<String, Object> replacement) {
    super.setObjectAttachments(replacement);
    return this;
  }

  @Override
  public RpcContextAttachment set(String key, @Nullable Object value) {
    super.set(key, value);
    return this;
  }

  @Override
  public RpcContextAttachment remove(String key) {
    super.remove(key);
    return this;
  }
}
