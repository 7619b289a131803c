package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.EchoService;
import io.covey.rpc.URL;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Interfaces and exceptions as real applications write them. */
class InterfacesTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  interface Crud<E, K> {
    E get(K id);

    CompletableFuture<E> getLater(K id);

    int count(K[] ids);
  }

  interface Names extends Crud<String, Short> {
    @Override
    String get(Short id);

    @Override
    CompletableFuture<String> getLater(Short id);

    @Override
    int count(Short[] ids);
  }

  private static final class Numbered implements Names {
    @Override
    public String get(Short id) {
      return "name " + id;
    }

    @Override
    public CompletableFuture<String> getLater(Short id) {
      return CompletableFuture.completedFuture(get(id));
    }

    @Override
    public int count(Short[] ids) {
      return ids.length;
    }
  }

  interface Mixer {
    double mix(boolean flag, byte b, char c, long l, float f, double d, short... rest);

    default String describe() {
      return "the caller's default";
    }

    @Override
    String toString();
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // As Lombok's @SneakyThrows does.
  private static <E extends Throwable> String sneakily(Throwable thrown) throws E {
    throw (E) thrown;
  }

  @Test
  void aCheckedExceptionThatIsNotDeclaredArrivesAsItself() {
    URL provider = fleet.unlistedProvider(name -> sneakily(new IOException("disk full")));
    Greeter greeter = fleet.direct(Greeter.class, provider).get();

    assertThatThrownBy(() -> greeter.greet("Ann"))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("disk full");
    assertThatThrownBy(greeter.greetLater("Ann")::join)
        .hasCauseExactlyInstanceOf(IOException.class);
  }

  @Test
  void aNarrowedMethodCanBeCalledThroughItsGenericParent() {
    Crud<String, Short> names =
        fleet.direct(Names.class, fleet.unlisted(Names.class, new Numbered())).get();

    assertThat(names.get((short) 7)).isEqualTo("name 7");
    assertThat(names.getLater((short) 8).join()).isEqualTo("name 8");
    assertThat(names.count(new Short[] {1, 2})).isEqualTo(2);
  }

  @Test
  void aProviderUnderstandsACallerThatNamesTheParentsMethod() {
    URL provider = fleet.unlisted(Names.class, new Numbered());
    Covey consumer = fleet.own(Fleet.builder("web").build());
    // Like Dubbo's proxy, this reference sends get(Object).
    Crud<?, ?> erased =
        consumer
            .reference(Crud.class)
            .url(
                provider.getAddress()
                    + '/'
                    + Names.class.getName()
                    + "?interface="
                    + Names.class.getName())
            .timeout(Fleet.PATIENCE)
            .get();
    @SuppressWarnings("unchecked")
    var names = (Crud<String, Short>) erased;

    assertThat(names.get((short) 7)).isEqualTo("name 7");
  }

  @Test
  void everyKindOfParameterPassesTheProxy() {
    Mixer mixer =
        fleet
            .direct(
                Mixer.class,
                fleet.unlisted(
                    Mixer.class,
                    new Mixer() {
                      @Override
                      public double mix(
                          boolean flag, byte b, char c, long l, float f, double d, short... rest) {
                        return flag ? d + f + (double) l + c + b + rest[1] : 0;
                      }

                      @Override
                      public String describe() {
                        return "the provider's";
                      }
                    }))
            .get();

    assertThat(mixer.mix(true, (byte) 1, 'd', 1000, 0.5f, 0.25, (short) 0, (short) 10))
        .isEqualTo(1111.75);
    assertThat(mixer.describe()).isEqualTo("the provider's");
    assertThat(mixer).hasToString("Reference to " + Mixer.class.getName());
  }

  @Test
  void anInterfaceOfTheJdkCanBeAService() throws Exception {
    Callable<?> remote =
        fleet.direct(Callable.class, fleet.unlisted(Callable.class, () -> "called")).get();

    assertThat(remote.call()).isEqualTo("called");
    assertThat(((EchoService) remote).$echo("hello")).isEqualTo("hello");
  }
}
