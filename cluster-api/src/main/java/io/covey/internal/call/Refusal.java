package io.covey.internal.call;

/** Why one provider turned an attempt away before running it. Another provider may take it. */
public enum Refusal {
  /** The failure is no such refusal. */
  NONE,
  /** It has no room now. */
  OVERLOAD,
  /** This consumer has found it overloaded, and did not send the attempt. */
  AT_LIMIT,
  /** It lacks the service or the method. */
  UNKNOWN_METHOD,
  /** It rejects the token. */
  TOKEN,
  /** It cannot read this call's arguments, for instance because it lacks a class. */
  ARGUMENTS;

  /** Whether that provider would refuse the same call again. */
  public boolean isLasting() {
    return this != NONE && this != OVERLOAD && this != AT_LIMIT;
  }

  /** Whether that provider would refuse every call of the method. */
  public boolean holdsForTheMethod() {
    return this == UNKNOWN_METHOD || this == TOKEN;
  }
}
