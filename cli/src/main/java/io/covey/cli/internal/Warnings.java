package io.covey.cli.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** The tool's log: Covey's warnings about rules and entries, each once, as safe single lines. */
public final class Warnings implements SLF4JServiceProvider {
  /**
   * The loggers whose warnings are shown. That of the connection is left out, because commands
   * report trouble with it themselves.
   */
  private static final Pattern SHOWN_LOGGERS =
      Pattern.compile("io\\.covey\\.(cluster|registry|zookeeper|nacos)\\..*(?<!Connection)");

  private final Set<String> shown = ConcurrentHashMap.newKeySet();

  @Override
  public ILoggerFactory getLoggerFactory() {
    return name ->
        SHOWN_LOGGERS.matcher(name).matches() ? new ToStandardError() : NOPLogger.NOP_LOGGER;
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return new BasicMarkerFactory();
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return new NOPMDCAdapter();
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }

  @Override
  public void initialize() {}

  private final class ToStandardError extends LegacyAbstractLogger {
    @Override
    protected void handleNormalizedLoggingCall(
        Level level, Marker marker, String pattern, Object[] arguments, Throwable cause) {
      String line =
          Terminal.asNote("warning: " + MessageFormatter.basicArrayFormat(pattern, arguments));
      if (shown.add(line)) {
        System.err.println(line);
      }
    }

    @Override
    protected String getFullyQualifiedCallerName() {
      return Warnings.class.getName();
    }

    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return false;
    }

    @Override
    public boolean isInfoEnabled() {
      return false;
    }

    @Override
    public boolean isWarnEnabled() {
      return true;
    }

    @Override
    public boolean isErrorEnabled() {
      return true;
    }
  }
}
