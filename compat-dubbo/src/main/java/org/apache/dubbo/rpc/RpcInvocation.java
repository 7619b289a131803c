package org.apache.dubbo.rpc;

import io.covey.compat.internal.call.BridgedInvocation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The invocation that extensions are given. */
public class RpcInvocation implements Invocation, Serializable {
  private static final long serialVersionUID = 1;

  private final transient Map<Object, Object> attributes;
  private final transient List<Invoker<?>> invoked = new CopyOnWriteArrayList<>();
  private @Nullable String serviceName;
  private @Nullable String serviceKey;
  private String methodName = "";
  private Class<?>[] parameterTypes = {};
  private @Nullable Object[] arguments = {};
  private Map<String, Object> attachments = new HashMap<>();
  private transient @Nullable Invoker<?> invoker;
  private @Nullable InvokeMode mode;

  public RpcInvocation() {
    attributes = new HashMap<>();
  }

  /** A copy with attachments and attributes of its own. */
  public RpcInvocation(Invocation original) {
    this(original, original.getInvoker());
  }

  /** A copy for another invoker. */
  public RpcInvocation(Invocation original, @Nullable Invoker<?> invoker) {
    this.attributes = new HashMap<>(original.getAttributes());
    this.serviceName = original.getServiceName();
    this.serviceKey = original.getTargetServiceUniqueName();
    this.methodName = original.getMethodName();
    this.parameterTypes = original.getParameterTypes();
    this.arguments = original.getArguments();
    this.attachments = original.copyObjectAttachments();
    this.invoker = invoker;
    this.mode = original instanceof RpcInvocation own ? own.getInvokeMode() : null;
  }

  @Override
  public @Nullable String getServiceName() {
    return serviceName;
  }

  public void setServiceName(@Nullable String serviceName) {
    this.serviceName = serviceName;
  }

  @Override
  public @Nullable String getTargetServiceUniqueName() {
    return serviceKey;
  }

  @Override
  public @Nullable String getProtocolServiceKey() {
    String key = getTargetServiceUniqueName();
    return key == null ? null : key + ":dubbo";
  }

  @Override
  public String getMethodName() {
    return methodName;
  }

  /** With the parameter types, it must name a method of the same service. */
  public void setMethodName(String methodName) {
    this.methodName = methodName;
  }

  @Override
  public Class<?>[] getParameterTypes() {
    return parameterTypes;
  }

  public void setParameterTypes(Class<?> @Nullable [] parameterTypes) {
    this.parameterTypes = parameterTypes == null ? new Class<?>[0] : parameterTypes;
  }

  @Override
  public @Nullable Object[] getArguments() {
    return arguments;
  }

  public void setArguments(@Nullable Object @Nullable [] arguments) {
    this.arguments = arguments == null ? new Object[0] : arguments;
  }

  @Override
  public @Nullable Invoker<?> getInvoker() {
    return invoker;
  }

  public void setInvoker(@Nullable Invoker<?> invoker) {
    this.invoker = invoker;
  }

  /** Null on a provider. */
  public @Nullable InvokeMode getInvokeMode() {
    return mode;
  }

  /** The method's declared return type, if this is a call that Covey makes or serves. */
  public @Nullable Class<?> getReturnType() {
    return BridgedInvocation.methodOf(this)
        .map(method -> method.reflected().getReturnType())
        .orElse(null);
  }

  @Override
  public Map<String, Object> getObjectAttachments() {
    return attachments;
  }

  /** Takes over the map. */
  public void setObjectAttachments(@Nullable Map<String, Object> attachments) {
    this.attachments = attachments == null ? new HashMap<>() : attachments;
  }

  public void setAttachments(@Nullable Map<String, String> attachments) {
    setObjectAttachments(attachments == null ? null : new HashMap<>(attachments));
  }

  public void addAttachments(@Nullable Map<String, String> more) {
    if (more != null) {
      more.forEach(this::setObjectAttachment);
    }
  }

  public void addObjectAttachments(@Nullable Map<String, Object> more) {
    if (more != null) {
      more.forEach(this::setObjectAttachment);
    }
  }

  public void addAttachmentsIfAbsent(@Nullable Map<String, String> more) {
    if (more != null) {
      more.forEach(this::setObjectAttachmentIfAbsent);
    }
  }

  public void addObjectAttachmentsIfAbsent(@Nullable Map<String, Object> more) {
    if (more != null) {
      more.forEach(this::setObjectAttachmentIfAbsent);
    }
  }

  @Override
  public Map<Object, Object> getAttributes() {
    return attributes;
  }

  /** Removes one of the {@link #getAttributes}. */
  public @Nullable Object remove(Object key) {
    return getAttributes().remove(key);
  }

  @Override
  public List<Invoker<?>> getInvokedInvokers() {
    return invoked;
  }

  @Override
  public void addInvokedInvoker(Invoker<?> invoker) {
    invoked.add(invoker);
  }

  /** Arguments and attachments may be secret, and are left out. */
  @Override
  public String toString() {
    return "RpcInvocation [methodName="
        + methodName
        + ", parameterTypes="
        + Arrays.toString(parameterTypes)
        + ']';
  }
}
