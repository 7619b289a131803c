package io.covey.integration;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.covey.Snapshot;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Who may depend on whom, and what no module may have. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchitectureTest {
  private static final List<String> FOR_ALL =
      List.of(
          "java..",
          "javax..",
          "org.slf4j..",
          "org.jspecify..",
          "com.google.errorprone.annotations..");

  private final JavaClasses covey =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/io/covey/interop/"))
          .importPackages("io.covey");

  /** A module, and the modules and library packages that it may use. */
  record Layer(String module, List<String> modules, List<String> libraries) {
    @Override
    public String toString() {
      return module;
    }
  }

  static List<Layer> layers() {
    List<String> api = List.of("cluster-api");
    return List.of(
        new Layer("cluster-api", List.of(), List.of()),
        new Layer("cluster-support", api, List.of("org.yaml.snakeyaml..", "org.h2.mvstore..")),
        new Layer("registry-support", api, List.of("com.fasterxml.jackson..")),
        new Layer(
            "registry-zookeeper",
            List.of("cluster-api", "registry-support"),
            List.of("org.apache.curator..", "org.apache.zookeeper..", "com.fasterxml.jackson..")),
        new Layer(
            "registry-nacos",
            List.of("cluster-api", "registry-support"),
            List.of("com.alibaba.nacos.api..", "com.fasterxml.jackson..")),
        new Layer(
            "rpc-netty",
            api,
            List.of("io.netty..", "com.alibaba.com.caucho.hessian..", "org.objectweb.asm..")),
        new Layer(
            "bootstrap",
            List.of("cluster-api", "cluster-support", "registry-support", "rpc-netty"),
            List.of(
                "io.micrometer..",
                "org.objectweb.asm..",
                "com.fasterxml.jackson..",
                "com.sun.net.httpserver..")),
        new Layer("testkit", List.of("cluster-api", "cluster-support"), List.of()),
        new Layer(
            "cli",
            List.of("cluster-api", "cluster-support", "registry-support", "bootstrap"),
            List.of(
                "picocli..",
                "com.fasterxml.jackson..",
                "org.apache.zookeeper..",
                "org.yaml.snakeyaml..",
                "com.github.difflib..")),
        new Layer(
            "config-spring",
            List.of("cluster-api", "bootstrap"),
            List.of("org.springframework..", "io.micrometer..", "org.w3c.dom..", "org.xml.sax..")));
  }

  @ParameterizedTest
  @MethodSource("layers")
  void aModuleUsesOnlyWhatItMay(Layer layer) {
    String[] packages =
        Stream.concat(FOR_ALL.stream(), layer.libraries().stream()).toArray(String[]::new);
    var own = in(List.of(layer.module()));

    classes()
        .that(own)
        .should()
        .onlyDependOnClassesThat(own.or(in(layer.modules())).or(resideInAnyPackage(packages)))
        .check(covey);
  }

  @Test
  void everyClassIsInAModuleThatHasRules() {
    assertThat(covey).allMatch(in(layers().stream().map(Layer::module).toList()));
  }

  @Test
  void nothingUsesDubbo() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.dubbo..", "com.alibaba.dubbo..")
        .check(covey);
  }

  /**
   * The bridge is not on the class path, so {@link #nothingUsesDubbo} also shows that nothing
   * depends on it.
   */
  @Test
  void theBridgeUsesOnlyCoveyAndSpring() {
    String[] packages =
        Stream.concat(
                FOR_ALL.stream(),
                Stream.of(
                    "io.covey..",
                    "org.apache.dubbo..",
                    "com.alibaba.dubbo..",
                    "org.springframework.."))
            .toArray(String[]::new);
    JavaClasses bridge = new ClassFileImporter().importPath(Program.BRIDGE);

    classes().should().onlyDependOnClassesThat(resideInAnyPackage(packages)).check(bridge);
    slices().matching("io.covey.compat.(**)").should().beFreeOfCycles().check(bridge);
  }

  @Test
  void packagesAreTopics() {
    noClasses().should().resideInAnyPackage("..util..", "..utils..", "..common..").check(covey);
  }

  /**
   * Each exception is a package of the released API, whose types stand on internal ones that use
   * them in turn.
   */
  @Test
  void packagesFormNoCyclesButThoseThatTheReleasedApiForces() {
    slices()
        .matching("io.(**)")
        .should()
        .beFreeOfCycles()
        // Invocation and RpcContext show a call's state, and URL reads a setting.
        .ignoreDependency(
            resideInAPackage("io.covey.rpc"),
            resideInAnyPackage("io.covey.internal.call", "io.covey.internal.setting"))
        // Snapshot shares its package with Covey, which starts all that fills it in.
        .ignoreDependency(
            resideInAPackage("io.covey.bootstrap.internal.."),
            belongTo(equivalentTo(Snapshot.class)))
        // EnableDubbo and ReferenceBean name the classes that read the annotations.
        .ignoreDependency(
            resideInAPackage("io.covey.spring.annotation"),
            resideInAPackage("io.covey.spring.internal.beans"))
        .check(covey);
  }

  /** A name in a stack trace, a search or a document then means one type. */
  @Test
  void noTwoInternalTypesShareASimpleName() {
    Map<String, List<String>> bySimpleName =
        covey.stream()
            .filter(type -> type.isTopLevelClass() && isInternal(type))
            .filter(type -> !type.getSimpleName().equals("package-info"))
            .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));

    assertThat(bySimpleName).isNotEmpty();
    assertThat(bySimpleName.values().stream().filter(names -> names.size() > 1)).isEmpty();
  }

  private static boolean isInternal(JavaClass type) {
    return type.getName().contains(".internal.")
        || !type.getModifiers().contains(JavaModifier.PUBLIC);
  }

  @Test
  void staticFieldsAreFinal() {
    fields().that().areStatic().should().beFinal().check(covey);
  }

  @Test
  void theOnlyStaticMutableStateIsTheThreadsContext() {
    assertThat(
            covey.stream()
                .flatMap(type -> type.getFields().stream())
                .filter(field -> field.getModifiers().contains(JavaModifier.STATIC))
                .filter(ArchitectureTest::holdsSomethingMutable)
                .map(JavaField::getFullName))
        .containsExactly("io.covey.internal.call.CallContext.CURRENT");
  }

  /** Looks at the value, as a declared {@code Map} says nothing about what it can do. */
  private static boolean holdsSomethingMutable(JavaField constant) {
    Field field = constant.reflect();
    field.setAccessible(true);
    Object value;
    try {
      value = field.get(null);
    } catch (IllegalAccessException e) {
      throw new LinkageError(constant.getFullName(), e);
    }
    String type = value == null ? "" : value.getClass().getName();
    if (value instanceof Collection || value instanceof Map) {
      return !type.matches(".*(Immutable|Unmodifiable|\\$Empty|\\$Singleton).*");
    }
    return value instanceof ThreadLocal
        || value instanceof ClassValue
        || value instanceof Executor
        || value instanceof Random
        || value instanceof Appendable
        || type.contains("ThreadLocal")
        || (type.startsWith("java.util.concurrent.atomic.") && !type.contains("FieldUpdater"));
  }

  /** Goes by where a class was loaded from: a module's {@code target}, or its installed jar. */
  private static DescribedPredicate<JavaClass> in(List<String> modules) {
    var place = Pattern.compile("/(" + String.join("|", modules) + ")/(target|\\d[^/]*)/");
    return DescribedPredicate.describe(
        "are in " + modules,
        type ->
            type.getBaseComponentType()
                .getSource()
                .filter(source -> place.matcher(source.getUri().toString()).find())
                .isPresent());
  }
}
