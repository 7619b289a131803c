package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The values of {@code values.txt}, compiled into two services that carry each of them. */
final class ValueTable {
  /** Declares each value's type: as a parameter, as a result, and as a field. */
  static final String TYPED = "table.Typed";

  /** Has them inside an {@code Object} and a map, so that it reaches none of their classes. */
  static final String UNTYPED = "table.Untyped";

  private static final String HEAD =
      "package table; import io.covey.interop.Descriptions; import io.covey.interop.Samples.*;"
          + " import static io.covey.interop.Samples.*; import com.google.common.collect.*;"
          + Stream.of(
                  "math",
                  "net",
                  "text",
                  "time",
                  "time.chrono",
                  "time.temporal",
                  "time.zone",
                  "util",
                  "util.concurrent",
                  "util.concurrent.atomic")
              .map(name -> " import java." + name + ".*;")
              .collect(Collectors.joining());

  /** One line of the table. */
  record Line(int number, String flags, String type, String value, String view) {
    boolean changedByDubbo() {
      return flags.contains("~");
    }

    boolean arrivesPlain() {
      return flags.contains("!");
    }

    @Override
    public String toString() {
      return "line " + number + ", " + type + " | " + value;
    }
  }

  final List<Line> lines = new ArrayList<>();
  private final Path folder;

  /** Compiles them into the folder. */
  ValueTable(Path folder) throws IOException {
    this.folder = folder;
    List<String> text = Files.readAllLines(Path.of("src/test/resources/values.txt"));
    var line = Pattern.compile("([~!]*) ?([^#|]+) \\| ([^|]+)(?: \\| (.+))?");
    for (int i = 0; i < text.size(); i++) {
      var parts = line.matcher(text.get(i));
      if (parts.matches()) {
        lines.add(
            new Line(
                i + 1,
                parts.group(1),
                parts.group(2),
                parts.group(3),
                Objects.requireNonNullElse(parts.group(4), "v")));
      } else {
        assertThat(text.get(i)).as("line " + (i + 1)).matches("(#.*)?");
      }
    }
    var arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-nowarn",
                "-encoding",
                "UTF-8",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    arguments.add(
        write("Values", "public class Values {" + forEachLine(ValueTable::members) + "}"));
    arguments.addAll(
        writeService(
            "Typed",
            each ->
                List.of(
                    new Place("Declared", each.type(), "%s", "sent"),
                    new Place(
                        "Field",
                        "Values.Box" + each.number(),
                        "with(new Values.Box" + each.number() + "(), box -> box.value = %s)",
                        "(" + each.type() + ") (Object) sent.value"))));
    arguments.addAll(
        writeService(
            "Untyped",
            each ->
                List.of(
                    new Place("Object", "Object", "%s", "sent"),
                    new Place(
                        "Map",
                        "Map<String, Object>",
                        "new HashMap<>(Map.of(\"key\", %s))",
                        "sent.get(\"key\")"))));
    var errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  /** Where a value travels: in what type, how it gets in, and how it comes out of {@code sent}. */
  private record Place(String name, String type, String wrap, String unwrap) {}

  private static String members(Line line) {
    return """
        public static class Box%1$d implements java.io.Serializable { %2$s value; }
        static %2$s value%1$d() { try { return %3$s; } catch (Exception e) { throw new AssertionError(e); } }
        static String describe%1$d(Object sent) { return Descriptions.of(sent, () -> { %5$s v = (%5$s) sent; return %4$s; }); }
        """
        .formatted(
            line.number(),
            line.type(),
            line.value(),
            line.view(),
            line.view().equals("v") ? "Object" : line.type());
  }

  private List<String> writeService(String name, Function<Line, List<Place>> places)
      throws IOException {
    var api = new StringBuilder();
    var service = new StringBuilder();
    for (Line line : lines) {
      for (Place place : places.apply(line)) {
        String give = "%s give%s%d()".formatted(place.type(), place.name(), line.number());
        String take =
            "String take%s%d(%s sent)".formatted(place.name(), line.number(), place.type());
        api.append(give + ";\n" + take + ";\n");
        service.append(
            "public %s { return %s; }\n"
                .formatted(give, place.wrap().formatted("Values.value" + line.number() + "()")));
        service.append(
            "public %s { return Values.describe%d(%s); }\n"
                .formatted(take, line.number(), place.unwrap()));
      }
    }
    return List.of(
        write(name, "public interface %s {%s}".formatted(name, api)),
        write(
            name + "Service",
            "public class %1$sService implements %1$s {%2$s}".formatted(name, service)));
  }

  private String forEachLine(Function<Line, String> source) {
    return lines.stream().map(source).collect(Collectors.joining());
  }

  private String write(String name, String source) throws IOException {
    return Files.writeString(folder.resolve(name + ".java"), HEAD + '\n' + source).toString();
  }
}
