package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** Every member that Covey uses is there in the versions of its libraries that this Boot forces. */
class LinkageTest {
  /** The optional parts, which are loaded only if their library is there. */
  private static final String OPTIONAL =
      "io/micrometer/(observation|common)/.*|org/h2/.*|org/springframework/boot/(actuate/)?health/.*";

  private final Map<String, Set<String>> membersByClass = new HashMap<>();
  private final Set<String> missing = new TreeSet<>();
  private int checked;

  @Test
  void noneIsMissing() throws IOException {
    for (Resource file :
        new PathMatchingResourcePatternResolver().getResources("classpath*:io/covey/**/*.class")) {
      try (InputStream in = file.getInputStream()) {
        new ClassReader(in).accept(new Uses(file.getFilename()), 0);
      }
    }
    assertThat(checked).isGreaterThan(1000);
    assertThat(missing).isEmpty();
  }

  private void check(String user, String owner, String member) {
    if (owner.matches("(java|sun|com/sun|io/covey).*|\\[.*")
        || (owner.matches(OPTIONAL) && membersOf(owner).isEmpty())) {
      return;
    }
    checked++;
    if (!membersOf(owner).contains(member)) {
      missing.add(user + " uses " + owner + '.' + member);
    }
  }

  /** With the inherited ones. Empty if the class is not there. */
  private Set<String> membersOf(String type) {
    if (membersByClass.containsKey(type)) {
      return membersByClass.get(type);
    }
    var members = new HashSet<String>();
    try (InputStream in = ClassLoader.getSystemResourceAsStream(type + ".class")) {
      if (in != null) {
        var reader = new ClassReader(in);
        for (String parent : reader.getInterfaces()) {
          members.addAll(membersOf(parent));
        }
        if (reader.getSuperName() != null) {
          membersOf(reader.getSuperName()).stream()
              .filter(member -> !member.startsWith("<init>"))
              .forEach(members::add);
        }
        reader.accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public FieldVisitor visitField(
                  int access, String name, String descriptor, String signature, Object value) {
                members.add(name + descriptor);
                return null;
              }

              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String descriptor, String signature, String[] thrown) {
                members.add(name + descriptor);
                return null;
              }
            },
            ClassReader.SKIP_CODE);
      }
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    membersByClass.put(type, members);
    return members;
  }

  private final class Uses extends ClassVisitor {
    private final String user;

    Uses(String user) {
      super(Opcodes.ASM9);
      this.user = user;
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String method, String type, String signature, String[] thrown) {
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
          check(user, owner, name + descriptor);
        }

        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean isInterface) {
          check(user, owner, name + descriptor);
        }

        @Override
        public void visitInvokeDynamicInsn(
            String name, String descriptor, Handle factory, Object... arguments) {
          for (Object argument : arguments) {
            if (argument instanceof Handle target) {
              check(user, target.getOwner(), target.getName() + target.getDesc());
            }
          }
        }
      };
    }
  }
}
