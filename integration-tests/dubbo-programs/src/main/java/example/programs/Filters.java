package example.programs;

import java.util.concurrent.atomic.AtomicInteger;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.AsyncRpcResult;
import org.apache.dubbo.rpc.BaseFilter;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.ListenableFilter;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.filter.ClusterFilter;
import org.apache.dubbo.rpc.support.RpcUtils;

/** Filters in Dubbo's API. */
@SuppressWarnings("deprecation") // Applications still use these.
public final class Filters {
  private Filters() {}

  /** Notes each of its steps. */
  public abstract static class Tracing implements BaseFilter, BaseFilter.Listener {
    private final String name = getClass().getSimpleName();

    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      Trace.add(name + " in");
      try {
        Result result = invoker.invoke(invocation);
        Trace.add(name + " out " + result.getValue());
        return result;
      } catch (RpcException e) {
        Trace.add(name + " caught " + e.getCode());
        throw e;
      }
    }

    @Override
    public void onResponse(Result result, Invoker<?> invoker, Invocation invocation) {
      Trace.add(
          name
              + " heard "
              + (result.hasException() ? result.getException().getMessage() : result.getValue()));
    }

    @Override
    public void onError(Throwable failure, Invoker<?> invoker, Invocation invocation) {
      Trace.add(name + " heard of a failure");
    }
  }

  @Activate(group = "consumer", value = "traced")
  public static class Whole extends Tracing implements ClusterFilter {}

  @Activate(group = "consumer", value = "traced", order = 1)
  public static class Outer extends Tracing implements Filter {}

  @Activate(group = "consumer", value = "traced", order = 2)
  public static class Inner extends Tracing implements Filter {}

  @Activate(value = "ordered")
  public static class Sideless extends Tracing implements Filter {}

  @Activate(group = "consumer", value = "ordered")
  public static class Alpha extends Tracing implements Filter {}

  @Activate(group = "consumer", value = "ordered", before = "alpha")
  public static class Omega extends Tracing implements Filter {}

  /** Changes the call on its way out, and the result on its way back. */
  public static class Editing implements Filter {
    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      if (invocation.getArguments()[0].equals("edit")) {
        invocation.getArguments()[0] = "edited";
      }
      invocation.setAttachment("user", "ann");
      ((RpcInvocation) invocation).setObjectAttachment("level", 7);
      RpcContext.getContext().setAttachment("stamp", "s1");
      Result result = invoker.invoke(invocation);
      if (result.hasException()) {
        result.setValue("instead of " + result.getException().getMessage());
        result.setException(null);
      } else {
        result.setValue(
            result.getValue()
                + " ["
                + result.getAttachment("receipt")
                + " "
                + invocation.get("note")
                + "]");
      }
      return result;
    }
  }

  /** Says what it sees, and leaves a note for the filters of each attempt. */
  public static class Looking implements ClusterFilter {
    private final String application;

    public Looking(org.apache.dubbo.rpc.model.ApplicationModel model) {
      application = model.getApplicationName();
    }

    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      URL url = invoker.getUrl();
      Trace.add(
          String.join(
              " ",
              application,
              url.getApplication(),
              url.getSide(),
              url.getServiceKey(),
              invoker.getInterface().getName(),
              invocation.getServiceName(),
              invocation.getTargetServiceUniqueName(),
              invocation.getInvoker().getInterface().getSimpleName(),
              invocation.getMethodName(),
              RpcUtils.getMethodName(invocation),
              RpcUtils.getInvokeMode(url, invocation).name()));
      invocation.put("note", "n1");
      return invoker.invoke(invocation);
    }
  }

  /** Answers, or refuses, in place of the provider. */
  public static class Guard implements ClusterFilter {
    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      return switch ((String) invocation.getArguments()[0]) {
        case "own" -> throw new DeskClosedException("by the guard");
        case "rpc" -> throw new RpcException(RpcException.AUTHORIZATION_EXCEPTION, "by the guard");
        case "result" ->
            AsyncRpcResult.newDefaultAsyncResult(
                new DeskClosedException("as a result"), invocation);
        default -> AsyncRpcResult.newDefaultAsyncResult((Object) "cached", invocation);
      };
    }
  }

  /** Turns down every other attempt. */
  public static class Choosy implements Filter {
    private final AtomicInteger attempts = new AtomicInteger();

    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      if (attempts.incrementAndGet() % 2 == 1) {
        throw new DeskClosedException("not this time");
      }
      return invoker.invoke(invocation);
    }
  }

  /** A provider's filter with a listener for each call. */
  public static class Serving extends ListenableFilter {
    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      String user = invocation.getAttachment("user", "nobody");
      if (user.equals("eve")) {
        throw new DeskClosedException("not for eve");
      }
      addListener(
          invocation,
          new Listener() {
            @Override
            public void onResponse(Result result, Invoker<?> invoker, Invocation invocation) {
              result.setAttachment(
                  "receipt", "for " + user + " on the " + invoker.getUrl().getSide());
              if (result.getException() instanceof DeskClosedException) {
                result.setException(new IllegalStateException("translated"));
              }
            }

            @Override
            public void onError(Throwable failure, Invoker<?> invoker, Invocation invocation) {}
          });
      return invoker.invoke(invocation);
    }
  }

  /** Written for Dubbo 2.6. */
  @com.alibaba.dubbo.common.extension.Activate(
      group = com.alibaba.dubbo.common.Constants.CONSUMER,
      value = "older")
  public static class Older implements com.alibaba.dubbo.rpc.Filter {
    @Override
    public com.alibaba.dubbo.rpc.Result invoke(
        com.alibaba.dubbo.rpc.Invoker<?> invoker, com.alibaba.dubbo.rpc.Invocation invocation) {
      if (invocation.getArguments()[0].equals("skip")) {
        return new com.alibaba.dubbo.rpc.RpcResult(
            "skipped in " + invoker.getUrl().getParameter("group"));
      }
      invocation.getAttachments().put("user", "bob");
      com.alibaba.dubbo.rpc.RpcContext.getContext()
          .setAttachment("stamp", invocation.getMethodName());
      com.alibaba.dubbo.rpc.Result result = invoker.invoke(invocation);
      Trace.add("Older out " + result.getValue());
      return result;
    }
  }
}
