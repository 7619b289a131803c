package example.programs.boot;

import java.io.Serializable;
import java.util.List;
import javax.validation.constraints.Min;
import javax.validation.constraints.NotNull;
import org.apache.dubbo.validation.MethodValidated;

/** A service whose arguments have constraints. */
public interface Forms {
  /** The constraints that hold only for {@link #update}. */
  @interface Update {}

  /** What is filled in. */
  class Form implements Serializable {
    private static final long serialVersionUID = 1;

    @NotNull(message = "needs a name")
    private final String name;

    @NotNull(message = "needs a number", groups = Update.class)
    private final Integer number;

    Form(String name, Integer number) {
      this.name = name;
      this.number = number;
    }

    @Override
    public String toString() {
      return name + number;
    }
  }

  String save(Form form);

  String update(Form form);

  @MethodValidated(Update.class)
  String replace(Form form);

  String saveAll(List<Form> forms);

  String find(@Min(value = 1, message = "is below {value}") int number);
}
