package io.covey.spring.internal.annotations;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.covey.rpc.ConfigurationException;
import io.covey.spring.annotation.DubboService;
import io.covey.spring.internal.bridge.SpringBridge;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.util.ClassUtils;

/**
 * Stops start-up at a class that has an annotation of Dubbo's which nothing reads. It looks in the
 * class file, because reflection leaves out an annotation whose jar is gone.
 */
final class DubbosOwnAnnotations {
  private static final Pattern DESCRIPTOR =
      Pattern.compile(
          "L((?:org/apache|com/alibaba)/dubbo/config/(?:spring/context/)?annotation/\\w+);");

  private DubbosOwnAnnotations() {}

  static void refuse(Class<?> type) {
    refuse(type.getName(), new ClassPathResource(ClassUtils.getClassFileName(type), type));
  }

  static void refuse(String className, Resource classFile) {
    String content;
    try (InputStream in = classFile.getInputStream()) {
      content = new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException generatedAtRunTime) {
      return;
    }
    Matcher found = DESCRIPTOR.matcher(content.contains("/dubbo/config/") ? content : "");
    while (found.find()) {
      String annotation = found.group(1).replace('/', '.');
      if (SpringBridge.installed().hasAnnotation(annotation)) {
        continue;
      }
      throw new ConfigurationException(
          "%s has Dubbo's @%s, which would do nothing; use one that io.covey:compat-dubbo has, or import Covey's from %s"
              .formatted(className, annotation, DubboService.class.getPackageName()));
    }
  }
}
