package io.covey.netty.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.generic.Translator;
import io.covey.netty.internal.hessian.ServiceCodec;
import io.covey.netty.internal.transport.ServiceKey;
import io.covey.rpc.Invoker;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** One served service. */
record ServedService(
    ServiceKey key,
    ServiceDescriptor<?> service,
    ServiceCodec codec,
    Translator translator,
    Invoker<?> invoker,
    Workers workers,
    @Nullable String token) {

  boolean accepts(@Nullable Object offered) {
    return token == null
        || (offered instanceof String text
            && MessageDigest.isEqual(text.getBytes(UTF_8), token.getBytes(UTF_8)));
  }

  @Override
  public String toString() {
    return key.toString();
  }
}
