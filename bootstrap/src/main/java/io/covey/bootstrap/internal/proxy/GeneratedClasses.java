package io.covey.bootstrap.internal.proxy;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_VARARGS;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import io.covey.internal.bridge.Bridge;
import io.covey.rpc.EchoService;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Defines generated classes, and writes what they have in common. */
final class GeneratedClasses {
  private GeneratedClasses() {}

  /** Whether a class can be added to this one's package. */
  static boolean isOpen(Class<?> neighbour) {
    return neighbour
        .getModule()
        .isOpen(neighbour.getPackageName(), GeneratedClasses.class.getModule());
  }

  /**
   * The class of this suffix in its neighbour's package and class loader, which keeps it. It is
   * defined on first use.
   *
   * @param code writes a class of the given internal name
   */
  static synchronized Class<?> beside(
      Class<?> neighbour, String suffix, Function<String, byte[]> code)
      throws IllegalAccessException {
    String name = neighbour.getName() + suffix;
    try {
      Class<?> known = Class.forName(name, false, neighbour.getClassLoader());
      if (neighbour.isAssignableFrom(known)) { // Else it is that of a namesake in a parent loader.
        return known;
      }
    } catch (ClassNotFoundException firstUse) {
      // Defined below.
    }
    GeneratedClasses.class.getModule().addReads(neighbour.getModule());
    return MethodHandles.privateLookupIn(neighbour, MethodHandles.lookup())
        .defineClass(code.apply(name.replace('.', '/')));
  }

  /** A new class in a loader of its own, which sees what the type sees, and {@link EchoService}. */
  static Class<?> apart(Class<?> type, String suffix, Function<String, byte[]> code) {
    String name = GeneratedClasses.class.getPackageName() + '.' + type.getSimpleName() + suffix;
    return new Loader(type.getClassLoader()).define(name, code.apply(name.replace('.', '/')));
  }

  private static final class Loader extends ClassLoader {
    Loader(@Nullable ClassLoader parent) {
      super(parent);
    }

    Class<?> define(String name, byte[] code) {
      return defineClass(name, code, 0, code.length);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      for (Class<?> echo : List.of(EchoService.class, Bridge.installed().echoType())) {
        if (name.equals(echo.getName())) {
          return echo;
        }
      }
      return super.loadClass(name, resolve);
    }
  }

  /** Starts a public method with this one's signature. */
  static MethodVisitor override(ClassWriter type, Method method) {
    return type.visitMethod(
        ACC_PUBLIC | (method.isVarArgs() ? ACC_VARARGS : 0),
        method.getName(),
        Type.getMethodDescriptor(method),
        null,
        Stream.of(method.getExceptionTypes()).map(Type::getInternalName).toArray(String[]::new));
  }

  /** Writes {@code this.field = argument}. */
  static void storeArgument(
      MethodVisitor code, int slot, String owner, String field, String descriptor) {
    code.visitVarInsn(ALOAD, 0);
    code.visitVarInsn(ALOAD, slot);
    code.visitFieldInsn(PUTFIELD, owner, field, descriptor);
  }
}
