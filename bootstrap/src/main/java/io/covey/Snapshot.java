package io.covey;

import java.util.List;
import java.util.Map;

/**
 * What a {@link Covey} was doing when {@link Covey#snapshot} was called. Immutable, and free of
 * nulls, passwords and tokens. Calls go on while it is taken, so its figures need not add up.
 *
 * <p>Only Covey implements this and the nested interfaces: later releases will add methods.
 */
public interface Snapshot {
  /** The name by which the fleet knows the application. */
  String application();

  /**
   * Why the application should get no traffic, in words for people; empty if it is ready. It is not
   * ready while it starts or stops, while it is offline, and until a registry lists each service
   * that belongs in one.
   */
  String notReadyBecause();

  /** The registries, and the configuration centre if it has a connection of its own. */
  List<Registry> registries();

  /** The ports that are bound. */
  List<Port> ports();

  /** The services that are exported, by key. */
  List<Service> services();

  /** The references, oldest first. */
  List<Reference> references();

  /** A connection to a registry. */
  interface Registry {
    /** Its first server, as {@code host:port}. */
    String address();

    /** While false, references keep the providers that they know. */
    boolean connected();
  }

  /** A port that takes calls. */
  interface Port {
    /** The number that is bound, which may differ from the one that is registered. */
    int port();

    /** The shared workers, and then those that services have alone. */
    List<Pool> pools();
  }

  /** Threads that run services. */
  interface Pool {
    /** {@code shared}, or the key of the service that has it alone. */
    String name();

    /** The most threads that it may have. */
    int threads();

    /** The threads that are running a call. */
    int busy();

    /** The calls that wait for a thread. */
    int queued();

    /** The calls that it has turned away so far. */
    long refused();
  }

  /** An exported service. */
  interface Service {
    /** {@code group/interface:version}, without the parts that it does not have. */
    String key();

    /** Where consumers reach it, as {@code host:port}; empty if only in process. */
    List<String> addresses();

    /** Whether it has been handed to a registry, and not withdrawn. */
    boolean registered();

    /** The calls from the wire that have started and not ended. */
    long callsInFlight();

    /** The requests that the adaptive limit has refused. */
    long shed();

    /** The methods that are overloaded now, each with its adaptive limit. */
    Map<String, Integer> limits();
  }

  /** A reference. Its counts run from when it was made. */
  interface Reference {
    /** {@code group/interface:version}, without the parts that it does not have. */
    String key();

    /** Whether some provider is connected, or the service is at hand in process. */
    boolean available();

    /** Whether the application needs it in order to start: its {@code check}. */
    boolean required();

    /** The calls that have started and not ended. */
    long callsInFlight();

    /** Its providers, from all registries and groups, before routing. */
    List<Provider> providers();

    /** The retries that the retry budget did not allow. */
    long retriesDenied();

    /** The attempts that were sent beside a slow one. */
    long hedges();

    /** How often a provider has been ejected. */
    long ejections();

    /** The attempts that were not sent because their provider was at its adaptive limit. */
    long shed();

    /** The retries that {@code retry.on} has caused. */
    long exceptionRetries();

    /** The failback calls that wait for a retry, or are in one. */
    long failbackWaiting();

    /** The failback calls that are lost. */
    long failbackDrops();

    /** The failback calls that were left in the store for an operator. */
    long failbackDeadLetters();

    /**
     * Every setting of the interface, and then those in which a method differs. Empty if it only
     * calls in process.
     */
    List<Setting> settings();
  }

  /** A provider, as one reference sees it. */
  interface Provider {
    /** As {@code host:port}. */
    String address();

    /** The key of its service, which tells the groups of a reference apart. */
    String key();

    /** Where it was found, in words. */
    String source();

    /** Whether it could take a call now. */
    boolean connected();

    /** Whether it has no connection only because it is outside the {@code subset}. */
    boolean standby();

    /** Whether it is set aside for failing, throwing or being slow. */
    boolean ejected();

    /** Why it is ejected, in words for people; empty if it is not. */
    String ejectedBecause();

    /** The methods in which this reference finds it overloaded, each with its adaptive limit. */
    Map<String, Integer> limits();

    /** This reference's attempts that wait for it. */
    int callsInFlight();

    /** The settings of attempts on it that differ from the reference's, such as its weight. */
    List<Setting> settings();
  }

  /** A setting that is in force. */
  interface Setting {
    /** The method that it is for; empty for the whole interface. */
    String method();

    /** Its name in the settings reference. */
    String name();

    /** As it would be written, with times in milliseconds. */
    String value();

    /** Who chose it, in words for people, such as {@code set by a rule}. */
    String origin();
  }
}
