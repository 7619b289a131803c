package io.covey.rpc;

import org.jspecify.annotations.Nullable;

/** What a service method threw, told by name, since a generic caller may lack the class. */
public final class GenericException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_CAUSES = 16;

  // Dubbo reads and writes the fields by these names.
  private final @Nullable String exceptionClass;
  private final @Nullable String exceptionMessage;

  /** Stands for an exception of that class. A typed caller that has the class gets one of it. */
  public GenericException(String exceptionClass, @Nullable String exceptionMessage) {
    super(exceptionMessage == null ? exceptionClass : exceptionClass + ": " + exceptionMessage);
    this.exceptionClass = exceptionClass;
    this.exceptionMessage = exceptionMessage;
  }

  /** Stands for this exception and takes its stack trace. Its causes are told in the same way. */
  public GenericException(Throwable thrown) {
    this(thrown, MAX_CAUSES);
  }

  private GenericException(Throwable thrown, int causes) {
    this(thrown.getClass().getName(), thrown.getMessage());
    setStackTrace(thrown.getStackTrace());
    if (thrown.getCause() != null && causes > 0) {
      initCause(new GenericException(thrown.getCause(), causes - 1));
    }
  }

  /** The full name of the exception's class, or null if a Dubbo provider gave none. */
  public @Nullable String getExceptionClass() {
    return exceptionClass;
  }

  /** The exception's own message. */
  public @Nullable String getExceptionMessage() {
    return exceptionMessage;
  }
}
