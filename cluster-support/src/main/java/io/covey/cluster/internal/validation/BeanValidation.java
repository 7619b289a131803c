package io.covey.cluster.internal.validation;

import io.covey.internal.call.SocketAddresses;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the arguments of one service's calls, as Dubbo does. The API is the same under {@code
 * javax} and {@code jakarta}, and is reached by reflection so that one class serves both.
 * Thread-safe.
 */
final class BeanValidation {
  private static final String MORE_GROUPS = "org.apache.dubbo.validation.MethodValidated";
  private static final String WITHOUT_EL =
      "org.hibernate.validator.messageinterpolation.ParameterMessageInterpolator";

  private final String api;
  private final ClassLoader loader;
  private final Class<?> service;
  private final Object validator;
  private final Object ofParameters;
  private final Method validate;
  private final Method validateParameters;

  /** The API wants the object whose method is called, but only for its class. */
  private final Object callee;

  private final Map<Method, Class<?>[]> groups = new ConcurrentHashMap<>();

  private BeanValidation(String api, Class<?> service, ClassLoader loader)
      throws ReflectiveOperationException {
    this.api = api;
    this.service = service;
    this.loader = loader;
    this.validator = call(factory(), "ValidatorFactory", "getValidator");
    this.ofParameters = call(validator, "Validator", "forExecutables");
    this.validate = type("Validator").getMethod("validate", Object.class, Class[].class);
    this.validateParameters =
        type("executable.ExecutableValidator")
            .getMethod(
                "validateParameters", Object.class, Method.class, Object[].class, Class[].class);
    this.callee =
        Proxy.newProxyInstance(
            service.getClassLoader(),
            new Class<?>[] {service},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "equals" -> proxy == arguments[0];
                  case "hashCode" -> 0;
                  default -> service.getName();
                });
  }

  /** One for each of the two APIs that has a provider on the class path. */
  static List<BeanValidation> available(Class<?> service, ClassLoader loader) {
    var found = new ArrayList<BeanValidation>();
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader); // That is where the API looks for a provider.
    try {
      for (String api : List.of("jakarta.validation.", "javax.validation.")) {
        if (loader.getResource("META-INF/services/" + api + "spi.ValidationProvider") != null) {
          found.add(new BeanValidation(api, service, loader));
        }
      }
      return found;
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new ConfigurationException(
          "validation is on, but Bean Validation does not start: " + cause, cause);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private Object factory() throws ReflectiveOperationException {
    try {
      return type("Validation").getMethod("buildDefaultValidatorFactory").invoke(null);
    } catch (InvocationTargetException failure) {
      // Hibernate's default messages need an expression language, which Dubbo's users do without.
      if (loader.getResource(WITHOUT_EL.replace('.', '/') + ".class") == null) {
        throw failure;
      }
      Object provider = type("Validation").getMethod("byDefaultProvider").invoke(null);
      Object configuration = call(provider, "bootstrap.GenericBootstrap", "configure");
      type("Configuration")
          .getMethod("messageInterpolator", type("MessageInterpolator"))
          .invoke(
              configuration,
              Class.forName(WITHOUT_EL, true, loader).getConstructor().newInstance());
      return call(configuration, "Configuration", "buildValidatorFactory");
    }
  }

  /** The exception that the call ends with, or null if its arguments are valid. */
  @Nullable Throwable check(Invocation call) {
    Method method = call.method().reflected();
    @Nullable Object[] arguments = call.arguments().values();
    try {
      Class<?>[] chosen = groups.computeIfAbsent(method, this::groupsOf);
      var violations = new LinkedHashSet<Object>();
      for (Object violation :
          (Set<?>) validateParameters.invoke(ofParameters, callee, method, arguments, chosen)) {
        // What @Valid finds inside an argument is found again below.
        if (callee.equals(call(violation, "ConstraintViolation", "getLeafBean"))) {
          violations.add(violation);
        }
      }
      for (Object bean : beansIn(arguments).toList()) {
        violations.addAll((Set<?>) validate.invoke(validator, bean, chosen));
      }
      return violations.isEmpty() ? null : report(call, violations);
    } catch (ReflectiveOperationException e) {
      return Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  /** A value itself, or what it holds if it is an array, a collection or a map. */
  private static Stream<Object> beansIn(@Nullable Object value) {
    if (value instanceof Object[] items) {
      return Arrays.stream(items).flatMap(BeanValidation::beansIn);
    } else if (value instanceof Collection<?> items) {
      return beansIn(items.toArray());
    } else if (value instanceof Map<?, ?> map) {
      return Stream.concat(beansIn(map.keySet()), beansIn(map.values()));
    }
    return Stream.ofNullable(value).filter(bean -> bean.getClass().getClassLoader() != null);
  }

  /**
   * The default group, the interface, and its nested type {@code Save} for a method {@code save}.
   */
  private Class<?>[] groupsOf(Method method) {
    String name = method.getName();
    var chosen = new ArrayList<Class<?>>(List.of(service));
    Arrays.stream(service.getDeclaredClasses())
        .filter(
            nested ->
                nested.isInterface()
                    && nested
                        .getSimpleName()
                        .equals(Character.toUpperCase(name.charAt(0)) + name.substring(1)))
        .forEach(chosen::add);
    try {
      chosen.add(type("groups.Default"));
      for (Annotation each : method.getAnnotations()) {
        if (each.annotationType().getName().equals(MORE_GROUPS)) {
          chosen.addAll(
              List.of((Class<?>[]) each.annotationType().getMethod("value").invoke(each)));
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.toString(), e);
    }
    return chosen.toArray(Class<?>[]::new);
  }

  /** A violation holds the validator's own objects, so a reply has only the text of each. */
  private Throwable report(Invocation call, Set<Object> violations)
      throws ReflectiveOperationException {
    var lines = new TreeSet<String>();
    for (Object violation : violations) {
      lines.add(
          call(violation, "ConstraintViolation", "getPropertyPath")
              + " "
              + call(violation, "ConstraintViolation", "getMessage"));
    }
    SocketAddresses caller = call.scope().addresses();
    boolean staysHere = caller == null || caller.equals(SocketAddresses.IN_PROCESS);
    return (Throwable)
        type("ConstraintViolationException")
            .getConstructor(String.class, Set.class)
            .newInstance(
                "The arguments of " + call + " are not valid: " + String.join("; ", lines),
                staysHere ? violations : new HashSet<>());
  }

  private Object call(Object target, String type, String getter)
      throws ReflectiveOperationException {
    return type(type).getMethod(getter).invoke(target);
  }

  private Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(api + name, true, loader);
  }
}
