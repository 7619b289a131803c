package io.covey.netty.internal.hessian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one body by their numbers, and the work that a cycle puts off until the whole
 * value has been read.
 */
final class BackReferences {
  private static final int FIRST_ROOM = 16;

  private Object[] objects = new Object[FIRST_ROOM];
  private boolean[] unfinished = new boolean[FIRST_ROOM];
  private int count;
  private final List<Runnable> postponed = new ArrayList<>();
  private final SharedContainers shared;
  private boolean cyclic;

  /** Stands for an object, such as a record, that is referred to before it can be built. */
  record Unbuilt(int number, Declared declared) {}

  BackReferences(Hashing hashing) {
    this.shared = new SharedContainers(hashing);
  }

  int count() {
    return count;
  }

  /**
   * Numbers an object whose parts are about to be read. Pass null for an object, such as a record,
   * that can only be built from its parts.
   */
  int begin(@Nullable Object object) {
    if (count == objects.length) {
      objects = Arrays.copyOf(objects, 2 * count);
      unfinished = Arrays.copyOf(unfinished, 2 * count);
    }
    unfinished[count] = true;
    objects[count] = object == null ? Unbuilt.class : object;
    return count++;
  }

  /**
   * Stores the finished object under its number, or a {@link Lost} that says why it could not be
   * built.
   */
  void finish(int number, Object object) {
    objects[number] = object;
    unfinished[number] = false;
  }

  /** Takes the place of an object that was skipped, in whole or in part. */
  record Lost(CodecException why) {}

  /** The object of a back-reference, or an {@link Unbuilt}, or a {@link Lost}. */
  Object get(int number, Declared declared) {
    if (number < 0 || number >= count) {
      throw new CodecException("it refers to object " + number + " of " + count);
    }
    Object object = objects[number];
    cyclic |= unfinished[number];
    if (object == Unbuilt.class) {
      return new Unbuilt(number, declared);
    }
    if (object instanceof Lost) {
      return object;
    }
    if (!unfinished[number]) {
      shared.adapt(object, declared);
    }
    return declared.require(object);
  }

  /** Whether an object has been handed out whose fields, and so its hash code, may yet change. */
  boolean isCyclic() {
    return cyclic;
  }

  int postponedCount() {
    return postponed.size();
  }

  /** Forgets all but the first objects and the first postponed work. */
  void keepOnly(int objectCount, int postponedCount) {
    count = objectCount;
    postponed.subList(postponedCount, postponed.size()).clear();
  }

  void later(Runnable work) {
    postponed.add(work);
  }

  /**
   * Replaces an {@link Unbuilt} with the finished object, and returns any other value as it is.
   * Only for work that was passed to {@link #later}.
   */
  @Nullable Object built(@Nullable Object value) {
    if (value instanceof Unbuilt unbuilt) {
      Object object = objects[unbuilt.number];
      return object instanceof Lost ? null : unbuilt.declared.require(object);
    }
    return value;
  }

  /** Does the postponed work, inner objects first. */
  void settle() {
    postponed.forEach(Runnable::run);
    postponed.clear();
    cyclic = false;
  }
}
