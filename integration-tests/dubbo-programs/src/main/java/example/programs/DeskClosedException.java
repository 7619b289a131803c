package example.programs;

/** An application's own exception, which no method declares. */
public class DeskClosedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DeskClosedException(String message) {
    super(message);
  }
}
