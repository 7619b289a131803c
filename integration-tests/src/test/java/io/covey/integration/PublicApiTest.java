package io.covey.integration;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.covey.internal.Internal;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What users can compile against changes only on purpose. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PublicApiTest {
  private static final Path LISTING = Path.of("..", "api.txt");

  /** The API as it was released. Nothing rewrites this file. */
  private static final Path RELEASED = Path.of("..", "api-0.1.0.txt");

  private static final String NOT_FOR_USERS = ".*\\.internal\\..*|io\\.covey\\.cli\\..*";
  private static final String HEADER = "# Covey's public API, format 1. See docs/api.md.";

  private final List<JavaClass> own =
      new ClassFileImporter()
              .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
              .withImportOption(location -> !location.contains("/io/covey/interop/"))
              .importPackages("io.covey")
              .stream()
              .filter(type -> !type.getName().matches(NOT_FOR_USERS))
              .sorted(comparing(JavaClass::getName))
              .toList();

  /** Their annotation is only in the class file. */
  private final Set<Member> notApi =
      own.stream()
          .flatMap(type -> type.getMembers().stream())
          .filter(member -> member.isAnnotatedWith(Internal.class))
          .map(JavaMember::reflect)
          .collect(toSet());

  private final List<Class<?>> types =
      Stream.concat(
              own.stream().<Class<?>>map(JavaClass::reflect), BridgeClasses.publicTypes().stream())
          .filter(PublicApiTest::isVisible)
          .toList();

  @Test
  void theListingIsCurrent() throws IOException {
    String api = compiledListing();
    if (Boolean.getBoolean("api.rewrite")) {
      Files.writeString(LISTING, api);
    }

    assertThat(LISTING)
        .as("If the change is meant, run this test with -Dapi.rewrite and commit api.txt")
        .hasContent(api);
  }

  @Test
  void nothingThatWasReleasedGoesOrChanges() throws IOException {
    List<String> released = linesWithTheirTypes(Files.readString(RELEASED));
    var lost = new ArrayList<>(released);
    lost.removeAll(linesWithTheirTypes(compiledListing()));

    assertThat(released).isNotEmpty();
    assertThat(lost).as("Lines of %s that the classes no longer have", RELEASED).isEmpty();
  }

  @Test
  void noSignatureNamesATypeThatIsInternal() {
    assertThat(types.stream().map(this::listing).flatMap(String::lines))
        .isNotEmpty()
        .noneMatch(line -> line.contains(".internal."));
  }

  private String compiledListing() {
    return HEADER + '\n' + types.stream().map(this::listing).collect(joining());
  }

  /** Puts each member's type before it, so that a member that moves to another type is missed. */
  private static List<String> linesWithTheirTypes(String listing) {
    var lines = new ArrayList<String>();
    String type = "";
    for (String line : listing.lines().toList()) {
      if (line.startsWith(" ")) {
        lines.add(type + " { " + line.strip() + " }");
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        type = line;
        lines.add(type);
      }
    }
    return lines;
  }

  private static boolean isVisible(Class<?> type) {
    return isExposed(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isExposed(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private String listing(Class<?> type) {
    String members =
        Stream.of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .<Member>flatMap(Stream::of)
            .filter(member -> !notApi.contains(member))
            .filter(member -> isExposed(member.getModifiers()) && !member.isSynthetic())
            .sorted(
                comparing(
                        (Member member) ->
                            member instanceof Constructor<?> ? "<init>" : member.getName())
                    .thenComparing(PublicApiTest::signature))
            .map(member -> "  " + signature(member).replace(type.getName() + '.', "") + '\n')
            .collect(joining());
    return ('\n' + declaration(type) + '\n' + members)
        .replaceAll("\\bjava\\.(lang|util)\\.(?=[A-Z])", "");
  }

  private static String declaration(Class<?> type) {
    String supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .filter(supertype -> !supertype.equals(Object.class))
            .map(Type::getTypeName)
            .collect(joining(", "));
    return type.toGenericString() + (supertypes.isEmpty() ? "" : " : " + supertypes);
  }

  /** Constants and the defaults of annotations are part of it: users' code relies on them. */
  private static String signature(Member reflected) {
    if (reflected instanceof Field field) {
      return field.toGenericString() + constant(field);
    }
    String signature = ((Executable) reflected).toGenericString();
    if (reflected instanceof Method method && method.getDefaultValue() != null) {
      return signature + " default " + Arrays.deepToString(new Object[] {method.getDefaultValue()});
    }
    return signature;
  }

  private static String constant(Field field) {
    try {
      boolean constant = Modifier.isStatic(field.getModifiers()) && field.getType().isPrimitive();
      return constant ? " = " + field.get(null) : "";
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }
}
