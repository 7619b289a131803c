package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Bean Validation under {@code jakarta}, with no expression language on the class path. */
class ValidationTest {
  private final List<String> served = new CopyOnWriteArrayList<>();
  private final Covey covey = Covey.builder("forms").host("127.0.0.1").port(0).build();

  public record Form(@NotNull(message = "is missing") String name) implements Serializable {}

  public interface Forms {
    void save(@Valid Form form, @Min(value = 1, message = "is below {value}") int copies);

    CompletableFuture<String> saveLater(Map<String, Form> forms);
  }

  private final Forms forms =
      new Forms() {
        @Override
        public void save(Form form, int copies) {
          served.add(form.name());
        }

        @Override
        public CompletableFuture<String> saveLater(Map<String, Form> forms) {
          served.add("later");
          return CompletableFuture.completedFuture("saved");
        }
      };

  @AfterEach
  void close() {
    covey.close();
  }

  private ReferenceBuilder<Forms> referenceTo(String validation) {
    ExportedService service =
        covey.service(Forms.class, forms).parameter("validation", validation).export();
    return covey
        .reference(Forms.class)
        .url("dubbo://" + service.urls().get(0).getAddress())
        .timeout(Duration.ofSeconds(30));
  }

  @Test
  void aProviderAnswersWithTheTextOfEachViolation() {
    Forms remote = referenceTo("true").get();

    assertThatThrownBy(() -> remote.save(new Form(null), 0))
        .isInstanceOf(ConstraintViolationException.class)
        .hasMessageEndingWith("Forms.save are not valid: name is missing; save.copies is below 1");
    assertThat(remote.saveLater(Map.of("a", new Form(null))))
        .failsWithin(Duration.ofSeconds(30))
        .withThrowableThat()
        .withCauseInstanceOf(ConstraintViolationException.class);
    remote.save(new Form("ann"), 1);
    assertThat(served).containsExactly("ann");
  }

  @Test
  void aConsumerThrowsTheViolationsThemselvesAndSendsNothing() {
    Forms remote = referenceTo("false").parameter("validation", "true").get();

    var thrown =
        catchThrowableOfType(
            ConstraintViolationException.class, () -> remote.save(new Form(null), 1));

    assertThat(thrown.getConstraintViolations())
        .extracting(each -> each.getPropertyPath() + " " + each.getMessage())
        .containsExactly("name is missing");
    assertThat(served).isEmpty();
  }

  @Test
  void aMethodCanTurnItOff() {
    Forms remote =
        referenceTo("false")
            .parameter("validation", "true")
            .method("save", method -> method.parameter("validation", "false"))
            .get();

    remote.save(new Form("ann"), 0);

    assertThat(served).containsExactly("ann");
  }

  @Test
  void aCallInProcessIsValidatedToo() {
    covey.service(Forms.class, forms).export();
    Forms local = covey.reference(Forms.class).parameter("validation", "true").get();

    assertThatThrownBy(() -> local.save(new Form("ann"), 0))
        .isInstanceOf(ConstraintViolationException.class);
  }

  @Test
  void aServiceHasNoCallbacks() {
    var service =
        covey
            .service(Forms.class, forms)
            .method("save", method -> method.parameter("onreturn", "a.b"));

    assertThatThrownBy(service::export).hasMessageContaining("only a reference has callbacks");
  }
}
