package io.covey.interop;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The classes and helpers that the table of values uses. Each class prints all of its state. */
@SuppressWarnings({"serial", "NullAway", "JavaUtilDate"})
public final class Samples {
  private Samples() {}

  public static <T> T with(T value, Consumer<T> change) {
    change.accept(value);
    return value;
  }

  /**
   * The value as a type whose arguments it does not fit, as after a shallow copy or a database
   * query.
   */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T> T polluted(Object value) {
    return (T) value;
  }

  public enum Colour {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "a constant with a body";
      }
    }
  }

  public record Point(int x, List<Short> ys) implements Serializable {}

  public static class User implements Serializable {
    String name;
    int age;

    public User(String name, int age) {
      this.name = name;
      this.age = age;
    }

    @Override
    public String toString() {
      return getClass().getSimpleName() + name + age;
    }
  }

  /** Has a field of the same name as its parent's. */
  public static class Admin extends User {
    @SuppressWarnings("HidingField")
    String name;

    public Admin(String name, int age, String role) {
      super(name, age);
      this.name = role;
    }

    @Override
    public String toString() {
      return super.toString() + name;
    }
  }

  public static class Account implements Serializable {
    String owner;

    public Account(String owner) {
      this.owner = owner;
    }

    @Override
    public String toString() {
      return "account of " + owner;
    }
  }

  public static class Envelope<T> implements Serializable {
    T data;

    public Envelope(T data) {
      this.data = data;
    }

    @Override
    public String toString() {
      return Descriptions.of(data);
    }
  }

  public static class Dated implements Serializable {
    final Date at;

    public Dated(Date at) {
      this.at = at;
    }

    @Override
    public String toString() {
      return Descriptions.of(at);
    }
  }

  public static class Users extends ArrayList<User> {}

  public static class Stamp extends Date {
    public Stamp(long millis) {
      super(millis);
    }
  }

  public static class Ring implements Serializable {
    String name;
    Ring next;

    public Ring(String name, Ring next) {
      this.name = name;
      this.next = next;
    }

    public static Ring of(String first, String second) {
      var ring = new Ring(first, null);
      ring.next = new Ring(second, ring);
      return ring;
    }

    @Override
    public String toString() {
      return name + next.name + equals(next.next);
    }
  }

  public static class Replaced implements Serializable {
    transient String text;

    public Replaced(String text) {
      this.text = text;
    }

    Object writeReplace() {
      return new Proxy(text);
    }

    private static final class Proxy implements Serializable {
      final String text;

      Proxy(String text) {
        this.text = text;
      }

      Object readResolve() {
        return new Replaced(text);
      }
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /** Its constructor fills a cache that the getter would otherwise fill. */
  public static class LazyName implements Serializable {
    String first;
    String last;
    transient String full;

    public LazyName() {
      this("no", "name");
    }

    public LazyName(String first, String last) {
      this.first = first;
      this.last = last;
      this.full = first + last;
    }

    @Override
    public String toString() {
      full = full == null ? first + last : full;
      return full;
    }
  }

  /** Works out its transient field when it is read. */
  public static class Rebuilt implements Serializable {
    String source;
    transient Pattern compiled;

    public Rebuilt(String source) {
      this.source = source;
      this.compiled = Pattern.compile(source);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      compiled = Pattern.compile(source);
    }

    @Override
    public String toString() {
      return source + compiled;
    }
  }

  /** Writes its state itself. */
  public static class Streamed implements Serializable {
    transient String text;

    public Streamed(String text) {
      this.text = text;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeUTF(text);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      text = in.readUTF();
    }

    @Override
    public String toString() {
      return "streamed " + text;
    }
  }

  public static class External implements Externalizable {
    transient String text;

    public External(String text) {
      this.text = text;
    }

    public External() {}

    @Override
    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeUTF(text);
    }

    @Override
    public void readExternal(ObjectInput in) throws IOException {
      text = in.readUTF();
    }

    @Override
    public String toString() {
      return "external " + text;
    }
  }

  /** Two fields hold one set. */
  public static class CollectionFirst implements Serializable {
    Collection<String> first;
    Set<String> second;

    public CollectionFirst(Set<String> shared) {
      first = shared;
      second = shared;
    }

    @Override
    public String toString() {
      return first + " " + second;
    }
  }

  /** The same in the other order. */
  public static class SetFirst implements Serializable {
    Set<String> first;
    Collection<String> second;

    public SetFirst(Set<String> shared) {
      first = shared;
      second = shared;
    }

    @Override
    public String toString() {
      return first + " " + second;
    }
  }

  /** Two fields hold one list, and only one tells what its items are. */
  public static class ObjectFirst implements Serializable {
    Object first;
    List<Short> second;

    public ObjectFirst(List<Short> shared) {
      first = shared;
      second = shared;
    }

    @Override
    public String toString() {
      return first + " " + second.get(0).shortValue();
    }
  }

  /** The same in the other order. */
  public static class ListFirst implements Serializable {
    List<Short> first;
    Object second;

    public ListFirst(List<Short> shared) {
      first = shared;
      second = shared;
    }

    @Override
    public String toString() {
      return first.get(0).shortValue() + " " + second;
    }
  }
}
