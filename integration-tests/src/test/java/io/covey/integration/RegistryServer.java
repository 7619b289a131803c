package io.covey.integration;

import java.io.IOException;

/** A real registry with nothing in it, as a test's operator sees it. */
interface RegistryServer extends AutoCloseable {
  /** It ends in a query, so settings can be appended with {@code &}. */
  String address();

  /** Stores a start-up file of this application, or with {@code dubbo} the one that all share. */
  void writeProperties(String owner, String text) throws Exception;

  void stop() throws Exception;

  void restart() throws Exception;

  @Override
  void close() throws IOException;
}
