package io.covey.spring.internal.annotations;

import io.covey.spring.annotation.DubboReference;
import io.covey.spring.annotation.DubboService;
import io.covey.spring.internal.bridge.SpringBridge;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Annotations that mean the same: Covey's own, and those of the bridge. */
record AnnotationFamily(List<Class<? extends Annotation>> types) {
  static final AnnotationFamily SERVICE =
      of(DubboService.class, SpringBridge.installed().serviceAnnotations());
  static final AnnotationFamily REFERENCE =
      of(DubboReference.class, SpringBridge.installed().referenceAnnotations());

  private static AnnotationFamily of(
      Class<? extends Annotation> own, List<Class<? extends Annotation>> others) {
    return new AnnotationFamily(Stream.concat(Stream.of(own), others.stream()).toList());
  }

  /** The first of them that the element has, directly or through an annotation of the user's. */
  @Nullable Annotation on(AnnotatedElement element) {
    for (Class<? extends Annotation> type : types) {
      Annotation found = AnnotatedElementUtils.getMergedAnnotation(element, type);
      if (found != null) {
        return found;
      }
    }
    return null;
  }
}
