package example.programs.libraries;

/** One application in a chain of calls. */
public interface Hop {
  /** Says what this application and those behind it see of the caller's login and transaction. */
  String look();

  /** A method that a flow rule closes on the provider. */
  String limitedThere();

  /** A method that a flow rule closes on the consumer. */
  String limitedHere();

  String refuse();
}
