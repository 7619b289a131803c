package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.ExportedService;
import io.covey.spring.internal.model.Endpoint;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;

/** A service whose implementation is a bean. */
record Service(Endpoint endpoint, Class<?> type, BeanFactory beans) {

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
