package io.covey.cluster.internal.settings;

/** Who set a setting's value. */
enum SetBy {
  PROVIDER("the provider"),
  CONSUMER("the consumer"),
  RULE("a rule");

  private final String words;

  SetBy(String words) {
    this.words = words;
  }

  /** How messages name it. */
  String words() {
    return words;
  }
}
