package io.covey.netty.internal.transport;

/** The status byte of a reply. With any but {@link #OK} the body is one string. */
public final class Status {
  public static final int OK = 20;
  public static final int SERIALIZATION_ERROR = 25;
  public static final int CLIENT_TIMEOUT = 30;
  public static final int SERVER_TIMEOUT = 31;
  public static final int BAD_REQUEST = 40;
  public static final int BAD_RESPONSE = 50;
  public static final int SERVICE_NOT_FOUND = 60;
  public static final int SERVICE_ERROR = 70;
  public static final int OVERLOADED = 100;

  /** The words by which a {@link #SERVICE_ERROR} says that the token was wrong. */
  public static final String INVALID_TOKEN = "Invalid token";

  private Status() {}
}
