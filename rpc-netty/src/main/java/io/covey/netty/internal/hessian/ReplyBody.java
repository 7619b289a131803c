package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Attachments;
import io.covey.internal.call.MethodDescriptor;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.rpc.Result;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The body of a successful reply: its kind, a value or an exception, and attachments. Every method
 * throws {@link CodecException} if it cannot do its job. Thread-safe.
 *
 * <p>A provider cannot tell which exception classes its caller reads, and a Dubbo caller that
 * cannot read one runs the call again. So an exception that a caller might not read is sent as a
 * {@link StandIn}. The original goes along in an attachment, from which a Covey caller restores the
 * classes that it allows.
 */
public final class ReplyBody {
  /** The version of the protocol, which is not that of any Dubbo release. */
  public static final String PROTOCOL_VERSION = "2.0.2";

  static final String PROTOCOL_KEY = "dubbo";

  private static final String ORIGINAL_EXCEPTION = "covey.exception.v1";
  private static final int EXCEPTION = 0;
  private static final int VALUE = 1;
  private static final int NOTHING = 2;
  private static final int WITH_ATTACHMENTS = 3;

  private final Hessian hessian;
  private final Catalog catalog;
  private final AllowList allowList;
  private final StandInHints hints = new StandInHints();

  /** Only for writing. Each service has its own, since it keeps the classes that it has met. */
  private final Catalog unguarded = Catalog.unguarded();

  ReplyBody(Hessian hessian, Catalog catalog, AllowList allowList) {
    this.hessian = hessian;
    this.catalog = catalog;
    this.allowList = allowList;
  }

  /**
   * Encodes the result, with attachments if the caller's protocol version knows of them.
   *
   * @param callerChecksClasses false for Dubbo 2, which reads any class that it has
   */
  public Bytes encode(
      MethodDescriptor method,
      Result result,
      boolean withAttachments,
      boolean callerChecksClasses) {
    Declared type = catalog.signature(method).result();
    try {
      return encode(
          type,
          result,
          withAttachments,
          exception -> allowList.callerReads(exception, callerChecksClasses));
    } catch (CodecException e) {
      if (!result.hasException()) {
        throw e;
      }
      return encode(
          type, result, withAttachments, exception -> false); // One of its fields cannot be sent.
    }
  }

  private Bytes encode(
      Declared type, Result result, boolean withAttachments, Predicate<Class<?>> sent) {
    return hessian.writeBody(
        catalog,
        out -> {
          Throwable exception = result.getException();
          Object value = result.getValue();
          int kind = exception != null ? EXCEPTION : value != null ? VALUE : NOTHING;
          out.writeInt(withAttachments ? kind + WITH_ATTACHMENTS : kind);
          Map<String, Object> attachments = result.getAttachments();
          if (exception != null && out.writeException(exception, sent)) {
            attachments = withOriginal(attachments, exception);
          } else if (value != null) {
            out.write(value, type);
          }
          if (withAttachments) {
            out.writeMapBegin(null);
            out.writeEntries(attachments);
            out.writeString(PROTOCOL_KEY);
            out.writeString(PROTOCOL_VERSION);
            out.writeMapEnd();
          }
        });
  }

  private Map<String, Object> withOriginal(Map<String, Object> attachments, Throwable exception) {
    try {
      byte[] original = hessian.write(unguarded, out -> out.writeObject(exception));
      return Attachments.merge(attachments, Map.of(ORIGINAL_EXCEPTION, original));
    } catch (CodecException unserializable) {
      return attachments;
    }
  }

  public Result decode(MethodDescriptor method, Bytes body) {
    Result result = decodeOrStandIn(method, body);
    if (result.getException() != null) {
      hints.noteIfStandIn(method, result.getException());
    }
    return result;
  }

  private Result decodeOrStandIn(MethodDescriptor method, Bytes body) {
    try {
      return hessian.read(catalog, body, in -> read(in, method));
    } catch (CodecException e) {
      if (hessian.read(body, HessianReader::readInt) % WITH_ATTACHMENTS != EXCEPTION) {
        throw e;
      }
      // The method threw. The caller should learn which exception, even if only as a stand-in.
      Result told = hessian.read(body, in -> read(in, method));
      requireNonNull(told.getException()).addSuppressed(e);
      return told;
    }
  }

  private Result read(HessianReader in, MethodDescriptor method) {
    int kind = in.readInt();
    if (kind < 0 || kind > NOTHING + WITH_ATTACHMENTS) {
      throw new CodecException("its kind is " + kind + "; expected 0 to 5");
    }
    Result result =
        switch (kind % WITH_ATTACHMENTS) {
          case EXCEPTION -> Result.ofException(in.readException());
          case VALUE -> Result.of(in.readResult(method));
          default -> Result.empty();
        };
    if (kind < WITH_ATTACHMENTS) {
      return result;
    }
    in.use(catalog);
    Map<String, Object> attachments = in.readAttachments();
    if (result.hasException() && attachments.get(ORIGINAL_EXCEPTION) instanceof byte[] original) {
      attachments.remove(ORIGINAL_EXCEPTION);
      try {
        result =
            Result.ofException(
                hessian.read(catalog, Bytes.of(original), HessianReader::readException));
      } catch (CodecException e) {
        requireNonNull(result.getException()).addSuppressed(e);
      }
    }
    return result.withAttachments(attachments);
  }
}
