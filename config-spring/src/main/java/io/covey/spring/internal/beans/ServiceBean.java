package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.ExportedService;
import io.covey.rpc.GenericService;
import io.covey.spring.internal.model.Endpoint;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;

/** A service whose implementation is a bean. */
record ServiceBean(Endpoint endpoint, Class<?> type, BeanFactory beans) {

  /** As in Dubbo, a bean that is a {@link GenericService} need not be declared generic. */
  static ServiceBean of(Endpoint endpoint, ClassLoader loader, BeanFactory beans) {
    String ref = endpoint.element().require("ref");
    Class<?> bean = beans.containsBean(ref) ? beans.getType(ref, false) : null;
    boolean generic = bean != null && GenericService.class.isAssignableFrom(bean);
    return new ServiceBean(
        endpoint, generic ? GenericService.class : endpoint.loadInterface(loader), beans);
  }

  /** Finds and checks the bean now, and returns the step that exports it. */
  Supplier<ExportedService> prepareExport(Covey covey) {
    String ref = endpoint.element().require("ref");
    if (!beans.containsBean(ref)) {
      throw endpoint.element().badValue("ref", "the name of a bean");
    }
    if (!beans.isSingleton(ref)) {
      throw endpoint.element().badValue("ref", "a singleton bean");
    }
    return endpoint.prepareExport(covey, type, beans.getBean(ref));
  }
}
