package io.covey.netty.internal.hessian;

import com.alibaba.com.caucho.hessian.io.SerializerFactory;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.internal.text.Text;
import io.covey.rpc.GenericException;
import io.covey.rpc.RpcException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which classes may cross the wire for one service. Its answers are worth caching. */
final class AllowList {
  private static final Logger LOG = LoggerFactory.getLogger(AllowList.class);

  /** The everyday exceptions that a Dubbo 3 consumer reads without being told to. */
  private static final Set<Class<?>> READ_BY_DUBBO =
      Set.of(
          Exception.class,
          GenericException.class,
          RuntimeException.class,
          IllegalArgumentException.class,
          IllegalStateException.class,
          IndexOutOfBoundsException.class,
          InterruptedException.class,
          NullPointerException.class,
          NumberFormatException.class,
          SecurityException.class,
          StringIndexOutOfBoundsException.class);

  /** What a provider with {@code validation} answers. */
  private static final Set<String> OF_VALIDATION =
      Set.of(
          "javax.validation.ConstraintViolationException",
          "javax.validation.ValidationException",
          "jakarta.validation.ConstraintViolationException",
          "jakarta.validation.ValidationException");

  private final ClassPolicy policy;
  private final Class<?> service;
  private final Map<String, Class<?>> reachable;

  /** The service's own exceptions that have been met, and what their fields reach. */
  private final Set<String> ofOwnExceptions = ConcurrentHashMap.newKeySet();

  private final String ownPrefix;
  private final Set<String> warnedOf = ConcurrentHashMap.newKeySet();

  AllowList(ClassPolicy policy, ServiceDescriptor<?> service) {
    this.policy = policy;
    this.service = service.type();
    this.reachable = ReachableTypes.of(service);
    // No name begins with a dot.
    this.ownPrefix =
        (service.isGeneric() || this.service.getClassLoader() == null
                ? ""
                : this.service.getPackageName())
            + '.';
  }

  static boolean exists(String className, ClassLoader loader) {
    return loader.getResource(className.replace('.', '/') + ".class") != null;
  }

  private static CodecException refusal(String className) {
    return new CodecException(
        "class %s is not allowed; add it or its package to %s"
            .formatted(Text.printable(className), ClassPolicy.ALLOW));
  }

  /**
   * The class of this name, not yet initialized.
   *
   * @throws CodecException if it is not allowed or not there
   */
  Class<?> resolve(String name) {
    Class<?> known = reachable.get(name);
    if (known == null) {
      known = BuiltInTypes.value(name);
    }
    if (known == null) {
      known = BuiltInTypes.exception(name);
    }
    if (known != null) {
      return known;
    }
    boolean listed =
        policy.lists(name)
            || ofOwnExceptions.contains(name)
            || OF_VALIDATION.contains(name)
            || admitIfOwnException(name);
    if (!listed && policy.mode() == ClassPolicy.Mode.STRICT) {
      throw refusal(name);
    }
    Class<?> loaded = load(name);
    if (!listed && policy.mode() == ClassPolicy.Mode.WARN && warnedOf.add(name)) {
      LOG.warn("{} uses class {}, which is not in {}", service.getName(), name, ClassPolicy.ALLOW);
    }
    return loaded;
  }

  /** An unchecked exception in the interface's package or below counts as if it were declared. */
  private boolean admitIfOwnException(String name) {
    ClassLoader loader = ClassLoaders.around(service, policy.loader());
    if (!name.startsWith(ownPrefix) || !exists(name, loader)) {
      return false;
    }
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (isOwnException(type)) {
        ofOwnExceptions.addAll(ReachableTypes.of(type).keySet());
      }
    } catch (ClassNotFoundException | LinkageError unusable) {
      // It is refused like any other name.
    }
    return ofOwnExceptions.contains(name);
  }

  private boolean isOwnException(Class<?> type) {
    return RuntimeException.class.isAssignableFrom(type) && type.getName().startsWith(ownPrefix);
  }

  /** Whether the application has chosen this class, as it has not if only the check is off. */
  boolean trusts(Class<?> type) {
    return reachable.containsKey(type.getName())
        || policy.lists(type.getName())
        || ofOwnExceptions.contains(type.getName())
        || BuiltInTypes.isPlainValue(type);
  }

  private Class<?> load(String name) {
    Class<?> loaded;
    try {
      loaded =
          new SerializerFactory(ClassLoaders.around(service, policy.loader()))
              .loadSerializedClass(name);
    } catch (ClassNotFoundException | LinkageError e) {
      throw new CodecException("class " + Text.printable(name) + " is not on the class path");
    }
    if (!loaded.getName().equals(name)) { // hessian-lite gives HashMap for a class it refuses.
      throw new CodecException(
          "class " + Text.printable(name) + " is on Hessian's list of dangerous classes");
    }
    return loaded;
  }

  /**
   * Whether a Dubbo consumer that is configured like this application has this exception class and
   * accepts it. If not, it would take the answer for a network failure and run the call again.
   *
   * @param callerChecksClasses false for Dubbo 2, which has no allow-list
   */
  boolean callerReads(Class<?> exception, boolean callerChecksClasses) {
    String name = exception.getName();
    if (Bridge.installed().exception(name) != null) {
      return true;
    }
    Class<?> dubbos = Bridge.installed().exception("org.apache.dubbo.rpc.RpcException");
    if (RpcException.class.isAssignableFrom(exception)
        && (dubbos == null || !dubbos.isAssignableFrom(exception))) {
      return false;
    }
    if (READ_BY_DUBBO.contains(exception) || reachable.containsKey(name)) {
      return true;
    }
    // Dubbo 3 takes the name of each class that it allows as a prefix.
    boolean acceptedByDubbo =
        isOwnException(exception)
            && (!callerChecksClasses
                || reachable.keySet().stream().anyMatch(name::startsWith)
                || name.startsWith(service.getName()));
    boolean accepted =
        policy.mode() != ClassPolicy.Mode.STRICT || policy.lists(name) || acceptedByDubbo;
    return accepted && (isChecked(exception) || isPlatform(name) || shipsWithService(exception));
  }

  private static boolean isChecked(Class<?> exception) {
    return Exception.class.isAssignableFrom(exception)
        && !RuntimeException.class.isAssignableFrom(exception);
  }

  private static boolean isPlatform(String name) {
    return Stream.of("java.", "javax.", "jakarta.").anyMatch(name::startsWith);
  }

  private boolean shipsWithService(Class<?> type) {
    // A class loader makes one protection domain for each jar or folder.
    return type.getProtectionDomain().equals(service.getProtectionDomain());
  }
}
