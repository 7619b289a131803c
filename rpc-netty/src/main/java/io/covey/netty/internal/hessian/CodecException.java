package io.covey.netty.internal.hessian;

import io.covey.internal.Text;

/** A body cannot be written or read. The message is one printable line that says why. */
public class CodecException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_CAUSES = 10_000;

  public CodecException(String message) {
    super(message, null, false, false);
  }

  /** Finds the reason under the wrappers that hessian-lite adds at each level of nesting. */
  static CodecException from(Throwable failure) {
    Throwable root = failure;
    for (int i = 0; i < MAX_CAUSES && root.getCause() != null; i++) {
      root = root.getCause();
    }
    if (root instanceof CodecException explained) {
      return explained;
    }
    if (root instanceof StackOverflowError) {
      return new CodecException("its values are nested too deeply");
    }
    // Later lines dump the raw bytes, which may hold a token. So the cause is not kept either.
    String firstLine = root.toString().lines().findFirst().orElse("");
    return new CodecException(Text.printable(firstLine));
  }
}
