package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.util.ReflectionUtils;

/**
 * Every public type and member of {@code compat-dubbo} is one that Dubbo has, and links as that
 * does.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BridgeSignaturesTest {
  private final ClassLoader dubbo;

  BridgeSignaturesTest() throws IOException {
    dubbo =
        BridgeClasses.loaderOf(
            Program.Framework.DUBBO.classPath(), ClassLoader.getPlatformClassLoader());
  }

  @ParameterizedTest
  @MethodSource("io.covey.integration.BridgeClasses#publicTypes")
  void aTypeIsAsInDubbo(Class<?> ours) throws ClassNotFoundException {
    Class<?> theirs = Class.forName(ours.getName(), false, dubbo);
    String jar =
        ours.getName().equals("org.apache.dubbo.container.Main")
            ? "/container/"
            : "dubbo-3.3.7.jar";

    List<String> names = declared(ours).map(Member::getName).toList();

    assertThat(theirs.getProtectionDomain().getCodeSource().getLocation().getPath()).endsWith(jar);
    assertThat(ours.getModifiers()).as("modifiers").isEqualTo(theirs.getModifiers());
    assertThat(ours.getTypeParameters()).hasSameSizeAs(theirs.getTypeParameters());
    assertThat(declared(ours).map(BridgeSignaturesTest::signature))
        .isSubsetOf(
            withSupertypes(theirs)
                .flatMap(
                    type ->
                        type == theirs
                            ? declared(type)
                            : declared(type).filter(member -> !(member instanceof Constructor<?>)))
                .filter(member -> names.contains(member.getName()))
                .map(BridgeSignaturesTest::signature)
                .toList());
    // Code that was compiled against Dubbo passes it as any of these without a cast.
    List<String> bridged = BridgeClasses.publicTypes().stream().map(Class::getName).toList();
    assertThat(withSupertypes(ours).map(Class::getName))
        .containsAll(withSupertypes(theirs).map(Class::getName).filter(bridged::contains).toList());
    // An implementation that was compiled against Dubbo has only those methods.
    // The older Invocation and Result are left out: Dubbo fills them up with methods that do
    // nothing.
    if (!ours.getName().matches("com\\.alibaba\\.dubbo\\.rpc\\.(Invocation|Result)")) {
      assertThat(toImplement(ours)).isSubsetOf(toImplement(theirs));
    }
    if (ours.isAnnotation()) {
      assertThat(placement(ours)).isEqualTo(placement(theirs));
      assertThat(declared(ours)).hasSameSizeAs(declared(theirs).toList());
    }
  }

  private static Stream<Member> declared(Class<?> type) {
    return Stream.of(
            type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .<Member>flatMap(Stream::of)
        .filter(member -> !member.isSynthetic())
        .filter(
            member ->
                Modifier.isPublic(member.getModifiers())
                    || Modifier.isProtected(member.getModifiers()));
  }

  private static Stream<Class<?>> withSupertypes(Class<?> type) {
    return Stream.concat(
        Stream.of(type),
        Stream.concat(
                Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
            .flatMap(BridgeSignaturesTest::withSupertypes));
  }

  private static List<String> toImplement(Class<?> type) {
    return Stream.concat(Stream.<Member>of(type.getMethods()), declared(type))
        .filter(member -> Modifier.isAbstract(member.getModifiers()))
        .map(BridgeSignaturesTest::signature)
        .toList();
  }

  private static List<String> placement(Class<?> annotation) {
    return Stream.of(annotation.getAnnotations())
        .map(Annotation::toString)
        .filter(text -> text.startsWith("@java.lang.annotation."))
        .sorted()
        .toList();
  }

  /** All that a linker sees of it, with a constant's value and an attribute's default. */
  private static String signature(Member member) {
    String modifiers =
        Modifier.toString(
            member.getModifiers()
                & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL));
    if (member instanceof Field field) {
      boolean constant =
          Modifier.isStatic(field.getModifiers())
              && (field.getType().isPrimitive() || field.getType() == String.class);
      return "%s %s %s = %s"
          .formatted(
              modifiers,
              field.getType().getName(),
              field.getName(),
              constant && field.trySetAccessible() ? ReflectionUtils.getField(field, null) : "");
    }
    String call =
        modifiers
            + ' '
            + member.getName()
            + Arrays.toString(((Executable) member).getParameterTypes());
    return member instanceof Method method
        ? call
            + ' '
            + method.getReturnType()
            + Arrays.deepToString(new Object[] {method.getDefaultValue()})
        : call;
  }
}
