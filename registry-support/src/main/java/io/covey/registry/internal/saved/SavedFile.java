package io.covey.registry.internal.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.registry.internal.store.JsonTrees;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The file of saved lists and rules: where it is, its format, and how it is replaced safely. */
final class SavedFile {
  private static final Logger log = LoggerFactory.getLogger(SavedFile.class);
  private static final Setting<Boolean> ENABLED = Setting.flag("file.cache", true);
  private static final int VERSION = 1;
  private static final int MAX_ENTRIES = 10_000;
  private static final long MAX_BYTES = 256 << 20;

  /**
   * Dubbo's cache files have another suffix. So a {@code file} setting that was copied from Dubbo
   * never overwrites Dubbo's file.
   */
  private static final String SUFFIX = ".json";

  private final Path path;
  private final AtomicBoolean reported = new AtomicBoolean();

  /** A list, or a rule's text. */
  record Entry(List<URL> urls, @Nullable String text) {
    boolean isEmpty() {
      return urls.isEmpty() && text == null;
    }
  }

  private SavedFile(Path path) {
    this.path = path;
  }

  /**
   * The file that a registry's settings ask for, if any.
   *
   * @param registry identifies the registry, for the default file name
   */
  static Optional<SavedFile> of(URL url, String registry) {
    String given = url.getParameter("file", "").strip();
    String application = url.getParameter("application", "");
    if (!ENABLED.from(url) || (given.isEmpty() ? application.isEmpty() : Text.isOff(given))) {
      return Optional.empty();
    }
    try {
      Path path =
          given.isEmpty()
              ? Path.of(System.getProperty("user.home"), ".covey", name(application, registry))
              : Path.of(given.endsWith(SUFFIX) ? given : given + SUFFIX);
      return Optional.of(new SavedFile(path.toAbsolutePath()));
    } catch (InvalidPathException e) {
      throw ConfigurationException.badValue("registry file", given, "a file's path, or false");
    }
  }

  private static String name(String application, String registry) {
    String readable = application.replaceAll("[^\\w-]", "_");
    UUID digest = UUID.nameUUIDFromBytes((application + ' ' + registry).getBytes(UTF_8));
    return readable.substring(0, Math.min(readable.length(), 64)) + '-' + digest + SUFFIX;
  }

  /** The entries, least recently changed first. Nothing if the file is missing or unusable. */
  Optional<Map<String, Entry>> read() {
    try {
      if (Files.size(path) > MAX_BYTES) {
        throw new IllegalArgumentException("it is larger than " + (MAX_BYTES >> 20) + " MB");
      }
      return Optional.of(parse(JsonTrees.parse(Files.readString(path))));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException | IllegalArgumentException e) {
      if (Files.exists(path) && !reported.getAndSet(true)) {
        log.warn("Ignoring the saved providers in {}: {}", path, Text.printable(e.getMessage()));
      }
      return Optional.empty();
    }
  }

  private static Map<String, Entry> parse(JsonNode file) {
    if (file.path("version").intValue() != VERSION || !file.path("entries").isObject()) {
      throw new IllegalArgumentException("it is not in version " + VERSION + " of Covey's format");
    }
    var entries = new LinkedHashMap<String, Entry>();
    for (var field : JsonTrees.fieldsOf(file.path("entries")).entrySet()) {
      var urls = new ArrayList<URL>();
      field.getValue().path("urls").forEach(url -> urls.add(parseUrl(url)));
      String text = field.getValue().path("text").textValue();
      entries.put(field.getKey(), new Entry(List.copyOf(urls), text));
    }
    return entries;
  }

  private static URL parseUrl(JsonNode url) {
    if (!url.path("protocol").isTextual() || !url.path("port").isInt()) {
      throw new IllegalArgumentException("a URL lacks its protocol or port");
    }
    return URL.of(
        JsonTrees.text(url, "protocol"),
        JsonTrees.text(url, "host"),
        url.path("port").intValue(),
        JsonTrees.text(url, "path"),
        JsonTrees.texts(url.path("parameters")));
  }

  /**
   * Applies the changes to what the file holds now, which other processes may have added to. An
   * empty entry is removed.
   *
   * @param known what to start from if the file is gone or unusable
   * @return false if another writer has the file just now
   */
  boolean update(Map<String, Entry> changes, Map<String, Entry> known) throws IOException {
    Path folder = requireNonNull(path.getParent());
    Files.createDirectories(folder, permissions("rwx------"));
    var options = Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try (var lockFile =
            FileChannel.open(Path.of(path + ".lock"), options, permissions("rw-------"));
        FileLock lock = lockFile.tryLock()) {
      if (lock == null) {
        return false;
      }
      var entries = new LinkedHashMap<>(read().orElse(known));
      entries.keySet().removeAll(changes.keySet());
      entries.putAll(changes);
      entries.values().removeIf(Entry::isEmpty);
      replace(folder, format(entries));
      return true;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    }
  }

  private void replace(Path folder, String text) throws IOException {
    Path draft = Files.createTempFile(folder, ".covey", ".tmp", permissions("rw-------"));
    try {
      Files.write(draft, text.getBytes(UTF_8), StandardOpenOption.WRITE, StandardOpenOption.DSYNC);
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static String format(Map<String, Entry> entries) {
    ObjectNode file = JsonTrees.object().put("version", VERSION);
    ObjectNode all = file.putObject("entries");
    entries.entrySet().stream()
        .skip(Math.max(0, entries.size() - MAX_ENTRIES))
        .forEach(entry -> formatEntry(entry.getValue(), all.putObject(entry.getKey())));
    return file.toString();
  }

  /** A URL is stored in parts, since a value from an instance's metadata may hold any character. */
  private static void formatEntry(Entry entry, ObjectNode into) {
    if (entry.text() != null) {
      into.put("text", entry.text());
      return;
    }
    ArrayNode urls = into.putArray("urls");
    for (URL url : entry.urls()) {
      ObjectNode parameters =
          urls.addObject()
              .put("protocol", url.getProtocol())
              .put("host", url.getHost())
              .put("port", url.getPort())
              .put("path", url.getPath())
              .putObject("parameters");
      url.getParameters().forEach(parameters::put);
    }
  }

  private FileAttribute<?>[] permissions(String posix) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(posix))
        }
        : new FileAttribute<?>[0];
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
