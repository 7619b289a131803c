package io.covey.spring.internal.model;

import java.util.Locale;

/** The kinds of element in Dubbo's configuration. */
public enum Kind {
  APPLICATION,
  REGISTRY,
  PROTOCOL,
  PROVIDER,
  CONSUMER,
  SERVICE,
  REFERENCE,
  METHOD,
  ARGUMENT,
  PARAMETER,
  MODULE,
  MONITOR,
  METADATA_REPORT,
  METRICS,
  TRACING,
  TRIPLE,
  CONFIG_CENTER,
  SSL,
  ANNOTATION;

  /** The kind that users write as {@code label}, which must be one. */
  public static Kind labelled(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** False if Covey ignores or refuses such an element whole, whatever it holds. */
  public boolean isHonoured() {
    return !AttributeTable.of(this).containsKey(AttributeTable.WHOLE_ELEMENT);
  }

  /** The name that users write, such as {@code config-center}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
