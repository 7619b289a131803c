package io.covey.demo.tour;

import java.util.List;

/** The tour's service. The caller says what is to go wrong. */
public interface Probe {
  /**
   * Returns the provider's name, in a list so that answers can be merged.
   *
   * @param call what the provider notes in the {@link Ledger}
   * @param fault such as "A stalls, B throws"; see {@link FaultyProvider}
   */
  List<String> ask(String call, String fault);
}
