package io.covey.demo.api;

/** A service is an ordinary interface. */
public interface Greeter {
  /** Returns a greeting that says which provider made it. */
  String greet(String name);
}
