package io.covey.nacos;

import com.alibaba.nacos.api.exception.NacosException;
import io.covey.registry.Registry.Rule;

/** Watches a rule, a file, a mapping or a revision. */
final class TextWatch extends TextTracker<Rule> {
  TextWatch(NacosConnection connection, String group, String dataId) {
    super(connection, group, dataId);
  }

  @Override
  Rule request() throws NacosException {
    String text = read();
    return new Rule(
        place(), text == null || text.isEmpty() ? null : text.replaceFirst("^\uFEFF", ""));
  }

  @Override
  String action() {
    return "read " + place();
  }
}
