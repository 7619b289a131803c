package example;

/** The service. */
public interface Greeter {
  String greet(String name);
}
