package io.covey.bootstrap.internal.proxy;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_8;

import io.covey.internal.bridge.Bridge;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.internal.reflect.Types;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.EchoService;
import io.covey.rpc.GenericService;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Makes objects that implement a service interface and {@link EchoService} by calling a handler.
 * The JDK's proxies will not do: they wrap a checked exception that the method does not declare,
 * which Kotlin and Lombok code throws all the time.
 *
 * <p>The handler gets the interface's methods and {@link Object#toString}. It gets no bridge
 * method, since the interface itself sends those on to the real one.
 */
public final class Proxies {
  private static final String HANDLER = Type.getDescriptor(InvocationHandler.class);
  private static final String METHODS = Type.getDescriptor(Method[].class);
  private static final String OBJECT = Type.getInternalName(Object.class);
  private static final String INVOKE =
      Type.getMethodDescriptor(
          Type.getType(Object.class),
          Type.getType(Object.class),
          Type.getType(Method.class),
          Type.getType(Object[].class));

  private Proxies() {}

  public static <T> T create(Class<T> type, InvocationHandler handler) {
    Bridge bridge = Bridge.installed();
    boolean seesCovey = ClassLoaders.sees(type.getClassLoader(), bridge.echoType());
    boolean isPublic = Modifier.isPublic(type.getModifiers());
    // Of methods with one signature, the handler gets that of the first interface.
    var interfaces = new LinkedHashSet<Class<?>>();
    if (bridge.isGeneric(type)) {
      interfaces.addAll(List.of(GenericService.class, bridge.genericType()));
    }
    interfaces.add(type);
    // A class for an interface that is not public has to live beside it, whatever it sees there.
    if (seesCovey || isPublic) {
      interfaces.addAll(List.of(EchoService.class, bridge.echoType()));
    }
    Method[] methods = methodsOf(interfaces);
    Function<String, byte[]> code = name -> write(name, interfaces, methods);
    try {
      Class<?> generated =
          !isPublic || (seesCovey && GeneratedClasses.isOpen(type))
              ? GeneratedClasses.beside(type, "$CoveyProxy", code)
              : GeneratedClasses.apart(type, "$CoveyProxy", code);
      return type.cast(
          generated
              .getConstructor(InvocationHandler.class, Method[].class)
              .newInstance(handler, methods));
    } catch (ReflectiveOperationException | LinkageError e) {
      throw ConfigurationException.badValue(
          "interface", type.getName(), "one that Covey can implement (" + e + ")");
    }
  }

  /** In a fixed order, since the class is generated once and finds its methods by position. */
  private static Method[] methodsOf(Set<Class<?>> interfaces) {
    var bySignature = new TreeMap<String, Method>();
    interfaces.stream()
        .flatMap(type -> Stream.of(type.getMethods()))
        .filter(method -> !Modifier.isStatic(method.getModifiers()) && !method.isBridge())
        .forEach(method -> bySignature.putIfAbsent(signature(method), method));
    for (Method ofObject : Object.class.getMethods()) {
      bySignature.remove(signature(ofObject));
      if (ofObject.getName().equals("toString")) {
        bySignature.put(signature(ofObject), ofObject);
      }
    }
    return bySignature.values().toArray(Method[]::new);
  }

  private static String signature(Method method) {
    return method.getName() + Type.getMethodDescriptor(method);
  }

  /** The class is not final, so that Spring's AOP can extend it. */
  private static byte[] write(String name, Set<Class<?>> interfaces, Method[] methods) {
    var type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(
        V1_8,
        ACC_PUBLIC | ACC_SUPER | ACC_SYNTHETIC,
        name,
        null,
        OBJECT,
        interfaces.stream().map(Type::getInternalName).toArray(String[]::new));
    type.visitField(ACC_PRIVATE | ACC_FINAL, "handler", HANDLER, null, null);
    type.visitField(ACC_PRIVATE | ACC_FINAL, "methods", METHODS, null, null);

    MethodVisitor code =
        type.visitMethod(ACC_PUBLIC, "<init>", '(' + HANDLER + METHODS + ")V", null, null);
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    GeneratedClasses.storeArgument(code, 1, name, "handler", HANDLER);
    GeneratedClasses.storeArgument(code, 2, name, "methods", METHODS);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);

    for (int i = 0; i < methods.length; i++) {
      writeMethod(GeneratedClasses.override(type, methods[i]), name, methods[i], i);
    }
    return type.toByteArray();
  }

  /** Writes {@code return (R) handler.invoke(this, methods[position], new Object[] {a, b})}. */
  private static void writeMethod(MethodVisitor code, String owner, Method method, int position) {
    code.visitVarInsn(ALOAD, 0);
    code.visitFieldInsn(GETFIELD, owner, "handler", HANDLER);
    code.visitVarInsn(ALOAD, 0);
    code.visitVarInsn(ALOAD, 0);
    code.visitFieldInsn(GETFIELD, owner, "methods", METHODS);
    code.visitLdcInsn(position);
    code.visitInsn(AALOAD);
    Class<?>[] parameters = method.getParameterTypes();
    code.visitLdcInsn(parameters.length);
    code.visitTypeInsn(ANEWARRAY, OBJECT);
    int slot = 1;
    for (int i = 0; i < parameters.length; i++) {
      Type parameter = Type.getType(parameters[i]);
      code.visitInsn(DUP);
      code.visitLdcInsn(i);
      code.visitVarInsn(parameter.getOpcode(ILOAD), slot);
      slot += parameter.getSize();
      if (parameters[i].isPrimitive()) {
        Type box = Type.getType(Types.boxed(parameters[i]));
        code.visitMethodInsn(
            INVOKESTATIC,
            box.getInternalName(),
            "valueOf",
            Type.getMethodDescriptor(box, parameter),
            false);
      }
      code.visitInsn(AASTORE);
    }
    code.visitMethodInsn(
        INVOKEINTERFACE, Type.getInternalName(InvocationHandler.class), "invoke", INVOKE, true);
    writeReturn(code, method.getReturnType());
    code.visitMaxs(0, 0);
  }

  private static void writeReturn(MethodVisitor code, Class<?> returned) {
    Type type = Type.getType(returned);
    if (returned != void.class) {
      String box = Type.getInternalName(Types.boxed(returned));
      code.visitTypeInsn(CHECKCAST, box);
      if (returned.isPrimitive()) {
        code.visitMethodInsn(
            INVOKEVIRTUAL,
            box,
            returned.getName() + "Value",
            Type.getMethodDescriptor(type),
            false);
      }
    }
    code.visitInsn(type.getOpcode(IRETURN));
  }
}
