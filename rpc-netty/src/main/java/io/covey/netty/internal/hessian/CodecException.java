package io.covey.netty.internal.hessian;

import io.covey.internal.text.Text;
import java.lang.reflect.InvocationTargetException;

/** A body cannot be written or read. The message is one printable line that says why. */
public class CodecException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private boolean namesField;

  public CodecException(String message) {
    super(message, null, false, false);
  }

  static CodecException from(Throwable failure) {
    return failure instanceof CodecException explained
        ? explained
        : new CodecException(describe(failure));
  }

  /** The class's own code, or reflection on it, has failed. */
  static CodecException about(Class<?> type, Throwable failure) {
    Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : null;
    return failure instanceof CodecException explained
        ? explained
        : new CodecException(
            "class " + type.getName() + ": " + describe(cause == null ? failure : cause));
  }

  private static String describe(Throwable failure) {
    return failure instanceof StackOverflowError
        ? "its values are nested too deeply"
        : Text.printable(failure.toString().lines().findFirst().orElse(""));
  }

  /** Adds the innermost field in which it happened. */
  CodecException inField(Class<?> owner, String field) {
    if (namesField) {
      return this;
    }
    var located = new CodecException(getMessage() + " (in " + owner.getName() + '.' + field + ')');
    located.namesField = true;
    return located;
  }
}
