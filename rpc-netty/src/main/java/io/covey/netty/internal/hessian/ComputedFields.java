package io.covey.netty.internal.hessian;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Finds the fields that a class's methods compute, as a getter fills a cache. A field that only
 * constructors and plain setters assign, such as a lock or a logger, is not one of them.
 */
final class ComputedFields extends ClassVisitor {
  private final Set<String> names = new HashSet<>();

  private ComputedFields() {
    super(Opcodes.ASM9);
  }

  /** Takes every field for computed if the code of the class or of a parent cannot be read. */
  static Predicate<Field> of(Class<?> type) {
    var found = new ComputedFields();
    for (Class<?> each = type;
        each != null && each.getClassLoader() != null;
        each = each.getSuperclass()) {
      try (InputStream code =
          each.getResourceAsStream('/' + each.getName().replace('.', '/') + ".class")) {
        if (code == null) {
          return field -> true;
        }
        new ClassReader(code).accept(found, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      } catch (IOException | IllegalArgumentException unreadableOrTooNew) {
        return field -> true;
      }
    }
    return field -> found.names.contains(field.getName());
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    return name.equals("<init>") ? null : new Assignments();
  }

  /** A plain setter assigns one field, and neither reads a field nor calls anything. */
  private final class Assignments extends MethodVisitor {
    private final Set<String> assigned = new HashSet<>();
    private boolean computes;

    Assignments() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      computes |= opcode == Opcodes.GETFIELD;
      if (opcode == Opcodes.PUTFIELD) {
        assigned.add(name);
      }
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      computes = true;
    }

    @Override
    public void visitEnd() {
      if (computes || assigned.size() > 1) {
        names.addAll(assigned);
      }
    }
  }
}
