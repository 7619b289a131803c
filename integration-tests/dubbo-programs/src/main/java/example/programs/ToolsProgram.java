package example.programs;

import static example.programs.Report.say;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.constants.CommonConstants;
import org.apache.dubbo.common.logger.Logger;
import org.apache.dubbo.common.logger.LoggerFactory;
import org.apache.dubbo.common.utils.CollectionUtils;
import org.apache.dubbo.common.utils.ConfigUtils;
import org.apache.dubbo.common.utils.NamedThreadFactory;
import org.apache.dubbo.common.utils.ReflectUtils;
import org.apache.dubbo.common.utils.StringUtils;
import org.apache.dubbo.rpc.AppResponse;
import org.apache.dubbo.rpc.RpcException;

/** URLs, exceptions and the small tools, which need no application. */
@SuppressWarnings("deprecation") // Applications still use these.
public final class ToolsProgram {
  private ToolsProgram() {}

  public static void main(String[] arguments) {
    urls();
    for (String text :
        Arrays.asList(
            null, "", " ", "12", "-1", "1.5", "false", "N/A", "default", "a, b", "a,,b,")) {
      say(
          Arrays.asList(
              text,
              StringUtils.isEmpty(text),
              StringUtils.isNotEmpty(text),
              StringUtils.isBlank(text),
              StringUtils.isNotBlank(text),
              StringUtils.hasText(text),
              StringUtils.length(text),
              StringUtils.isNumber(text),
              StringUtils.isNumeric(text, true),
              StringUtils.isNumeric(text, false),
              StringUtils.parseInteger(text),
              StringUtils.parseLong(text),
              StringUtils.isEquals(text, "12"),
              StringUtils.isAnyEmpty("a", text),
              StringUtils.isNoneEmpty("a", text),
              StringUtils.isContains(text, "b"),
              StringUtils.trim(text),
              StringUtils.replace(text, "a", "z"),
              StringUtils.repeat(text, 2),
              StringUtils.removeEnd(text, "b"),
              StringUtils.splitToList(text, ','),
              Arrays.asList(StringUtils.split(text, ',')),
              ConfigUtils.isEmpty(text),
              ConfigUtils.isDefault(text)));
    }
    String[] letters = {"a", "b"};
    say(
        StringUtils.join(letters)
            + StringUtils.join(letters, '-')
            + StringUtils.join(letters, "::")
            + StringUtils.join(List.of("c", "d"), ","));
    say(StringUtils.toString(new IllegalStateException("why")).lines().limit(2).toList());
    for (List<String> items :
        Arrays.<List<String>>asList(null, List.of(), new ArrayList<>(List.of("b", "a")))) {
      say(
          Arrays.asList(
              CollectionUtils.isEmpty(items),
              CollectionUtils.isNotEmpty(items),
              CollectionUtils.size(items),
              CollectionUtils.first(items),
              CollectionUtils.sort(items)));
    }
    say(
        List.of(
            CollectionUtils.isEmptyMap(null),
            CollectionUtils.isNotEmptyMap(Map.of(1, 2)),
            CollectionUtils.toStringMap("k", "v"),
            CollectionUtils.toMap(1, 2),
            CollectionUtils.ofSet(3, 1, 3)));
    say(
        ReflectUtils.getName(int[][].class)
            + ReflectUtils.forName("int[]")
            + ReflectUtils.getCodeBase(String.class)
            + ReflectUtils.getCodeBase(Desk.class).endsWith("/classes/"));
    var threads = new NamedThreadFactory("pool", true);
    Thread thread = threads.newThread(() -> {});
    say(
        thread.getName()
            + " "
            + thread.isDaemon()
            + " "
            + threads.getThreadNum()
            + " "
            + new NamedThreadFactory("x").newThread(() -> {}).isDaemon());
    Logger log = LoggerFactory.getLogger(ToolsProgram.class);
    log.warn("{} works", "logging");
    say(log.isDebugEnabled() + " " + log.isErrorEnabled() + " " + CommonConstants.PROVIDER);
    var failure = new RpcException("why");
    failure.initCause(new Error("cause"));
    failure.setCode(RpcException.TIMEOUT_EXCEPTION);
    say(
        failure
            + " "
            + failure.isTimeout()
            + " "
            + failure.isBiz()
            + " "
            + new RpcException(4, failure).getMessage());
    var response = new AppResponse("value");
    response.setAttachment("number", 1);
    response.getAttachments().put("text", "t");
    say(
        response.getAttachments()
            + " "
            + new TreeMap<>(response.getObjectAttachments())
            + " "
            + response.getAttachment("number", "none"));
  }

  private static void urls() {
    for (String text :
        List.of(
            "dubbo://ann:secret@127.0.0.1:20880/a.Desk?group=g&version=1&side=provider&application=shop&timeout=5&ask.timeout=7&flag&empty=",
            "zookeeper://127.0.0.1",
            "127.0.0.1:2181",
            "consumer://127.0.0.1/path?interface=a.Desk")) {
      URL url = URL.valueOf(text);
      say(
          Arrays.asList(
              url.getProtocol(),
              url.getUsername(),
              url.getHost(),
              url.getIp(),
              url.getPort(),
              url.getPort(9),
              url.getAddress(),
              url.getPath(),
              url.getServiceInterface(),
              url.getServiceKey(),
              url.getColonSeparatedKey(),
              url.getApplication(),
              url.getSide(),
              url.getGroup("none"),
              url.getParameter("timeout", 1),
              url.getMethodParameter("ask", "timeout", 1L),
              url.getMethodParameter("tell", "timeout"),
              url.hasParameter("flag"),
              url.hasParameter("empty"),
              url.toIdentityString()));
      URL changed =
          url.removeParameters("flag", "empty")
              .addParameter("b", "2")
              .addParameter("c", true)
              .addParameters(Map.of("d", "4"))
              .addParameterIfAbsent("b", "9")
              .removeParameter("group")
              .setPort(1);
      say(
          changed
              + " "
              + changed.toFullString()
              + " "
              + changed.equals(URL.valueOf(changed.toFullString())));
    }
    say(
        URL.encode("a b&ü")
            + " "
            + URL.decode("a+b%26")
            + " "
            + new URL("dubbo", "host", 1, "/path", Map.of("k", "v")));
  }
}
