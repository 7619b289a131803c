package com.example;

/** The service of the manual's examples. */
public interface Greeter {
  String greet(String name);
}
