package io.covey.cluster.internal.validation;

import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.layer.Layer;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers a call whose arguments break their constraints with a {@code
 * ConstraintViolationException}, as a business exception.
 *
 * @param <T> the service interface
 */
public final class ValidationLayer<T> extends Layer<T> {
  private final Supplier<ServiceSettings> settings;
  private final ClassLoader loader;
  private volatile @Nullable List<BeanValidation> validators;

  private ValidationLayer(Invoker<T> next, Supplier<ServiceSettings> settings, ClassLoader loader) {
    super(next);
    this.settings = settings;
    this.loader = ClassLoaders.around(next.getInterface(), loader);
  }

  /**
   * Validates the methods for which the settings of the moment say so. If only a provider or a rule
   * asks for it and there is no validator here, the arguments are left to the provider.
   *
   * @param own this application's settings
   * @throws ConfigurationException if those ask for it, and there is no validator
   */
  public static <T> Invoker<T> around(
      Invoker<T> next, URL own, Supplier<ServiceSettings> settings, ClassLoader loader) {
    var layer = new ValidationLayer<>(next, settings, loader);
    String name = Settings.VALIDATION.name();
    own.getParameters()
        .forEach(
            (key, value) -> {
              if (key.substring(key.indexOf('.') + 1).equals(name)
                  && Settings.VALIDATION.parse(key, value)
                  && layer.validators().isEmpty()) {
                throw ConfigurationException.badValue(
                    key,
                    value,
                    "false, or a provider of Bean Validation on the class path, such as hibernate-validator");
              }
            });
    return layer;
  }

  private List<BeanValidation> validators() {
    List<BeanValidation> found = validators;
    if (found == null) {
      found = BeanValidation.available(getInterface(), loader);
      validators = found;
    }
    return found;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    MethodDescriptor method = invocation.method();
    if (settings.get().of(method.name()).get(Settings.VALIDATION)
        && !method.isGeneric()
        && method != MethodDescriptor.ECHO) {
      for (BeanValidation validator : validators()) {
        Throwable violated = validator.check(invocation);
        if (violated != null) {
          return CompletableFuture.completedFuture(Result.ofException(violated));
        }
      }
    }
    return next.invokeAsync(invocation);
  }
}
