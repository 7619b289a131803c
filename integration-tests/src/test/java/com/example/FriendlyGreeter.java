package com.example;

/** The implementation in the manual's examples. */
public final class FriendlyGreeter implements Greeter {
  @Override
  public String greet(String name) {
    return "Hello, " + name;
  }
}
