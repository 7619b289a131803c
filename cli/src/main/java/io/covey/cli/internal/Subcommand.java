package io.covey.cli.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every subcommand has. It ends by returning, or by throwing an {@link Exit.Failure}. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  abstract void run(Main main, Terminal terminal) throws IOException;

  @Override
  public final Integer call() {
    var main = (Main) requireNonNull(spec).root().userObject();
    try {
      run(main, main.terminal());
    } catch (IOException e) {
      throw Exit.UNAVAILABLE.because(e.toString());
    }
    return Exit.OK.code;
  }
}
