package io.covey.bootstrap.internal.proxy;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_8;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Extends a stub's class so that Covey learns when each of its service methods begins and ends. A
 * wrapper would not do, because applications cast a reference to its stub's class.
 */
public final class StubSubclass {
  private static final String HOOK = Type.getDescriptor(Supplier.class);

  private StubSubclass() {}

  /** A final class or a record cannot be extended. */
  public static boolean isPossible(Class<?> stub) {
    int modifiers = stub.getModifiers();
    return !Modifier.isFinal(modifiers)
        && !Modifier.isAbstract(modifiers)
        && !stub.isSealed()
        && GeneratedClasses.isOpen(stub);
  }

  /**
   * Makes the stub around the proxy.
   *
   * @param onEntry called as a method begins; what it returns is run as the method ends
   */
  public static <T> T create(
      Class<? extends T> stub, Class<T> service, T proxy, Supplier<Runnable> onEntry)
      throws ReflectiveOperationException {
    String suffix = "$Covey" + service.getName().replace('.', '$');
    Class<?> generated = GeneratedClasses.beside(stub, suffix, name -> write(name, stub, service));
    return stub.cast(generated.getConstructor(service, Supplier.class).newInstance(proxy, onEntry));
  }

  private static byte[] write(String name, Class<?> stub, Class<?> service) {
    String parent = Type.getInternalName(stub);
    var type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    type.visit(V1_8, ACC_PUBLIC | ACC_SUPER | ACC_SYNTHETIC, name, null, parent, null);
    type.visitField(ACC_PRIVATE | ACC_FINAL, "onEntry", HOOK, null, null);

    String proxy = Type.getDescriptor(service);
    MethodVisitor code =
        type.visitMethod(ACC_PUBLIC, "<init>", '(' + proxy + HOOK + ")V", null, null);
    // First, since the stub's constructor may call its own methods.
    GeneratedClasses.storeArgument(code, 2, name, "onEntry", HOOK);
    code.visitVarInsn(ALOAD, 0);
    code.visitVarInsn(ALOAD, 1);
    code.visitMethodInsn(INVOKESPECIAL, parent, "<init>", '(' + proxy + ")V", false);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);

    Set<String> names =
        Stream.of(service.getMethods()).map(Method::getName).collect(Collectors.toSet());
    var written = new HashSet<String>();
    for (Method method : stub.getMethods()) {
      if (names.contains(method.getName())
          && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0
          && written.add(method.getName() + Type.getMethodDescriptor(method))) {
        writeMethod(GeneratedClasses.override(type, method), name, parent, method);
      }
    }
    return type.toByteArray();
  }

  /**
   * Writes {@code var exit = onEntry.get(); try { return super.m(a, b); } finally { exit.run(); }}.
   */
  private static void writeMethod(MethodVisitor code, String owner, String parent, Method method) {
    Type[] parameters = Type.getArgumentTypes(method);
    int exit = 1 + Stream.of(parameters).mapToInt(Type::getSize).sum();
    var start = new Label();
    var end = new Label();
    var thrown = new Label();
    code.visitTryCatchBlock(start, end, thrown, null);
    code.visitVarInsn(ALOAD, 0);
    code.visitFieldInsn(GETFIELD, owner, "onEntry", HOOK);
    code.visitMethodInsn(
        INVOKEINTERFACE, Type.getInternalName(Supplier.class), "get", "()Ljava/lang/Object;", true);
    code.visitTypeInsn(CHECKCAST, Type.getInternalName(Runnable.class));
    code.visitVarInsn(ASTORE, exit);

    code.visitLabel(start);
    code.visitVarInsn(ALOAD, 0);
    int slot = 1;
    for (Type parameter : parameters) {
      code.visitVarInsn(parameter.getOpcode(ILOAD), slot);
      slot += parameter.getSize();
    }
    code.visitMethodInsn(
        INVOKESPECIAL, parent, method.getName(), Type.getMethodDescriptor(method), false);
    code.visitLabel(end);
    writeRun(code, exit);
    code.visitInsn(Type.getReturnType(method).getOpcode(IRETURN));

    code.visitLabel(thrown);
    writeRun(code, exit);
    code.visitInsn(ATHROW);
    code.visitMaxs(0, 0);
  }

  private static void writeRun(MethodVisitor code, int slot) {
    code.visitVarInsn(ALOAD, slot);
    code.visitMethodInsn(INVOKEINTERFACE, Type.getInternalName(Runnable.class), "run", "()V", true);
  }
}
