package io.covey.registry.internal.store;

import static java.util.Objects.requireNonNull;

import io.covey.registry.internal.tracking.NodeListener;
import io.covey.rpc.URL;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The listener for something that announces a URL. It only waits for that to be written. */
public final class Registration extends NodeListener<Boolean> {
  private final URL url;
  private final @Nullable Metadata metadata;
  private final Runnable onWritten;

  public Registration(URL url) {
    this.url = url;
    this.metadata = null;
    this.onWritten = () -> {};
  }

  /**
   * For an instance, or its revision.
   *
   * @param first the service that gives the instance its address and its start time
   * @param onWritten runs each time that it is found written, even after a refusal
   */
  public Registration(URL first, Metadata metadata, Runnable onWritten) {
    this.url = first;
    this.metadata = metadata;
    this.onWritten = onWritten;
  }

  /** The listeners of something that is written. */
  public static List<Registration> all(Collection<NodeListener<Boolean>> listeners) {
    return listeners.stream().map(Registration.class::cast).toList();
  }

  public URL url() {
    return url;
  }

  /** Empty if the URL names none. */
  public String application() {
    return url.getParameter("application", "");
  }

  public Metadata metadata() {
    return requireNonNull(metadata);
  }

  @Override
  public void accept(Boolean written) {
    established.complete(null);
    onWritten.run();
  }
}
