package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.echo;
import static io.covey.netty.internal.hessian.Codecs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** Classes with transient fields, and with methods for Java's own serialization. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod"})
class TransientFieldsTest {
  static final class WithDefaults implements Serializable {
    String name;
    transient Object lock;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      name = "unknown";
      in.defaultReadObject();
      lock = new Object();
    }
  }

  static final class Family implements Serializable {
    final List<Child> children = new ArrayList<>();
    transient List<String> index;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      index = children.stream().map(child -> child.name.strip()).toList();
    }
  }

  static final class Child implements Serializable {
    String name = null;
    Family family;
  }

  static final class Versioned implements Serializable {
    String name;
    transient int hash;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeInt(2);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      name = (String) in.readFields().get("name", "none");
      hash = in.readInt();
    }
  }

  public static final class External implements Externalizable {
    String name;
    transient int hash;

    @Override
    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeUTF(name);
    }

    @Override
    public void readExternal(ObjectInput in) throws IOException {
      name = in.readUTF();
    }
  }

  static class Secretive implements Serializable {
    transient String secret = "kept";

    String secret() {
      return secret;
    }
  }

  static final class Discreet extends Secretive {
    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeUTF(secret());
    }

    private void readObject(ObjectInputStream in) throws IOException {
      secret = in.readUTF();
    }
  }

  static final class Tracked implements Serializable {
    transient List<String> changes = new ArrayList<>();
    transient int tries = 3;
    transient boolean dirty = true;

    void saved() {
      changes = new ArrayList<>();
    }

    void setTries(int tries) {
      this.tries = Objects.checkIndex(tries, 10);
    }

    void clean() {
      changes.clear();
      dirty = false;
    }
  }

  @Test
  void defaultsThatReadObjectAssignsFirstGiveWayToWhatWasSent() {
    var sent = new WithDefaults();
    sent.name = "ann";
    assertThat(echo(sent).name).isEqualTo("ann");
    assertThat(echo(sent).lock).isNotNull();
  }

  @Test
  void inACycleReadObjectRunsOnceAllIsThere() {
    var child = new Child();
    child.name = "ann";
    child.family = new Family();
    child.family.children.add(child);
    assertThat(echo(child).family.index).containsExactly("ann");
  }

  @Test
  void aClassThatWritesOnlyItsOrdinaryFieldsArrives() {
    var versioned = new Versioned();
    versioned.name = "ann";
    var external = new External();
    external.name = "bob";
    assertThat(List.of(echo(versioned).name, echo(external).name)).containsExactly("ann", "bob");
    assertThat(((Versioned) read(dubboWrites(versioned))).name).isEqualTo("ann");
  }

  @Test
  void oneThatWritesItsParentsTransientFieldIsRefusedOnBothEnds() {
    assertThatThrownBy(() -> echo(new Discreet())).hasMessageContaining("transient fields");
    assertThatThrownBy(() -> read(dubboWrites(new Discreet())))
        .hasMessageContaining("transient fields");
  }

  @Test
  void fieldsThatDependOnNoOtherKeepTheirInitialValues() {
    assertThat(echo(new Tracked())).usingRecursiveComparison().isEqualTo(new Tracked());
  }
}
