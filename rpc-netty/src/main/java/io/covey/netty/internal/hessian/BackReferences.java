package io.covey.netty.internal.hessian;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one body by their numbers, and the work that a cycle puts off until the whole
 * value has been read.
 */
final class BackReferences {
  private final List<Object> objects = new ArrayList<>();
  private final BitSet unfinished = new BitSet();
  private final List<Runnable> postponed = new ArrayList<>();
  private final SharedContainers shared;
  private boolean cyclic;

  /** Stands for an object, such as a record, that is referred to before it can be built. */
  record Unbuilt(int number, Declared declared) {}

  BackReferences(Hashing hashing) {
    this.shared = new SharedContainers(hashing);
  }

  int count() {
    return objects.size();
  }

  /**
   * Numbers an object whose parts are about to be read. Pass null for an object, such as a record,
   * that can only be built from its parts.
   */
  int begin(@Nullable Object object) {
    unfinished.set(objects.size());
    objects.add(object == null ? Unbuilt.class : object);
    return objects.size() - 1;
  }

  /**
   * Stores the finished object under its number, or a {@link Lost} that says why it could not be
   * built.
   */
  void finish(int number, Object object) {
    objects.set(number, object);
    unfinished.clear(number);
  }

  /** Takes the place of an object that was skipped, in whole or in part. */
  record Lost(CodecException why) {}

  /** The object of a back-reference, or an {@link Unbuilt}, or a {@link Lost}. */
  Object get(int number, Declared declared) {
    if (number < 0 || number >= objects.size()) {
      throw new CodecException("it refers to object " + number + " of " + objects.size());
    }
    Object object = objects.get(number);
    cyclic |= unfinished.get(number);
    if (object == Unbuilt.class) {
      return new Unbuilt(number, declared);
    }
    if (object instanceof Lost) {
      return object;
    }
    if (!unfinished.get(number)) {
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
    unfinished.clear(objectCount, objects.size());
    objects.subList(objectCount, objects.size()).clear();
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
      Object object = objects.get(unbuilt.number);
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
