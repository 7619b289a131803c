package example.programs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.dubbo.rpc.AsyncContext;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcException;

/** Answers with its name, unless the question is an order that it knows. */
@SuppressWarnings("deprecation") // Applications still use these.
public class Clerk implements Desk {
  final BlockingQueue<String> told = new LinkedBlockingQueue<>();
  final AtomicInteger asked = new AtomicInteger();

  /**
   * Holds the answers of {@link #askLater} to "wait", and of {@link #ask} to "wait" and this
   * clerk's name.
   */
  volatile CompletableFuture<String> gate = new CompletableFuture<>();

  private final String name;

  public Clerk(String name) {
    this.name = name;
  }

  @Override
  public String ask(String question) {
    asked.incrementAndGet();
    RpcContext context = RpcContext.getContext();
    return switch (question) {
      case "close" -> throw new DeskClosedException("closed");
      case "refuse" -> throw new RpcException(RpcException.BIZ_EXCEPTION, "refused");
      case "wait" -> gate.join();
      case "who" ->
          "provider=%s consumer=%s method=%s arguments=%s from=%s side=%s service=%s ends=%s"
              .formatted(
                  context.isProviderSide(),
                  context.isConsumerSide(),
                  context.getMethodName(),
                  Arrays.toString(context.getArguments()),
                  context.getRemoteApplicationName(),
                  context.getUrl().getSide(),
                  context.getUrl().getServiceInterface(),
                  context.getRemotePort() > 0
                      && context.getRemoteHostName() != null
                      && context.getLocalPort() == context.getUrl().getPort());
      case "hidden" ->
          Stream.of("timeout", "path", "interface", "group", "version")
              .filter(context.getObjectAttachments()::containsKey)
              .toList()
              .toString();
      case "port" -> name + " on " + context.getLocalPort();
      case "user" -> {
        RpcContext.getServerContext().setAttachment("receipt", "r1");
        yield context.getAttachment("user")
            + " "
            + RpcContext.getServerAttachment().getObjectAttachment("level")
            + " "
            + context.getAttachments().get("stamp");
      }
      case "async", "async close" -> answerOnAnotherThread(question);
      default -> question.equals("wait " + name) ? gate.join() : name + ": " + question;
    };
  }

  private static String answerOnAnotherThread(String question) {
    AsyncContext async = RpcContext.startAsync();
    new Thread(
            () -> {
              async.signalContextSwitch();

              async.write(
                  question.equals("async")
                      ? "later for " + RpcContext.getContext().getAttachment("user")
                      : new DeskClosedException("closed later"));
            })
        .start();
    return "ignored";
  }

  @Override
  public CompletableFuture<String> askLater(String question) {
    return switch (question) {
      case "wait" -> gate;
      case "close" -> CompletableFuture.failedFuture(new DeskClosedException("closed"));
      default -> CompletableFuture.completedFuture(name + ": " + question);
    };
  }

  @Override
  public void tell(String news) {
    told.add(news);
  }

  @Override
  public List<String> names() {
    return new ArrayList<>(List.of(name));
  }
}
