package io.covey.netty.internal.hessian;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * What the methods of a class and of its parents do with its fields, as their bytecode tells. If
 * that cannot be read, every question gets the cautious answer.
 */
final class FieldUse extends ClassVisitor {
  private final Set<String> ownClasses = new HashSet<>();
  private final List<Body> methods = new ArrayList<>();
  private boolean unreadable;

  FieldUse(Class<?> type) {
    super(Opcodes.ASM9);
    Stream.<Class<?>>iterate(
            type, each -> each != null && each.getClassLoader() != null, Class::getSuperclass)
        .forEach(each -> ownClasses.add(each.getName().replace('.', '/')));
    unreadable = ownClasses.isEmpty();
    for (String name : ownClasses) {
      try (InputStream code = type.getResourceAsStream('/' + name + ".class")) {
        if (code == null) {
          unreadable = true;
        } else {
          new ClassReader(code).accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        }
      } catch (IOException | IllegalArgumentException brokenOrTooNew) {
        unreadable = true;
      }
    }
  }

  /** Whether a method works the field out from others, as a getter fills a cache. */
  boolean isDerived(Field field) {
    String name = field.getName();
    return unreadable
        || methods.stream()
            .filter(method -> method.assigned.contains(name))
            .anyMatch(method -> !method.calls.isEmpty() || !Set.of(name).containsAll(method.read));
  }

  /** Whether the class's own way of writing itself to a stream may read the field. */
  boolean isStreamed(Field field) {
    if (unreadable || field.getDeclaringClass().getClassLoader() == null) {
      return true;
    }
    var reached =
        new HashSet<>(
            Set.of(
                "writeObject(Ljava/io/ObjectOutputStream;)V",
                "writeExternal(Ljava/io/ObjectOutput;)V"));
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Body method : methods) {
        if (reached.contains(method.signature)) {
          if (method.handsOnTheStream || method.read.contains(field.getName())) {
            return true;
          }
          grew |= reached.addAll(method.calls);
        }
      }
    }
    return false;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    if (name.equals("<init>")) {
      return null;
    }
    var body = new Body(name + descriptor);
    methods.add(body);
    return body;
  }

  private final class Body extends MethodVisitor {
    final String signature;
    final Set<String> read = new HashSet<>();

    /** With anything but a constant. */
    final Set<String> assigned = new HashSet<>();

    /** The class's own methods. */
    final Set<String> calls = new HashSet<>();

    /** Whether other code gets the stream, or is set up to write to it later. */
    boolean handsOnTheStream;

    private boolean afterConstant;

    Body(String signature) {
      super(Opcodes.ASM9);
      this.signature = signature;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.GETFIELD) {
        read.add(name);
      } else if (opcode == Opcodes.PUTFIELD && !afterConstant) {
        assigned.add(name);
      }
      afterConstant = false;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (ownClasses.contains(owner)) {
        calls.add(name + descriptor);
      } else {
        handsOnTheStream |=
            descriptor.contains("Ljava/io/ObjectOutput")
                && !owner.startsWith("java/io/ObjectOutput");
      }
      afterConstant = false;
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle factory, Object... arguments) {
      handsOnTheStream |= descriptor.contains("Ljava/io/ObjectOutput");
      afterConstant = false;
    }

    @Override
    public void visitInsn(int opcode) {
      afterConstant = opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.DCONST_1;
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
      afterConstant = false;
    }

    @Override
    public void visitLabel(Label label) {
      afterConstant = false;
    }
  }
}
