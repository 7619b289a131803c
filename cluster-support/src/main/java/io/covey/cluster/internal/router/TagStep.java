package io.covey.cluster.internal.router;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.rule.TagRule;
import io.covey.internal.call.Attachments;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps tagged calls with the providers of their tag, and all other calls away from those. */
final class TagStep implements RouteStep {
  private static final String TAG = "dubbo.tag";
  static final Setting<Boolean> FORCE = Setting.flag("dubbo.force.tag", false);

  private final Map<String, TagRule> rules;
  private final String referenceTag;
  private final boolean referenceForces;

  /**
   * Who has which tag.
   *
   * @param dynamic the tags that a rule defines, and whether that rule forces them
   */
  private record Lanes<T>(
      Map<String, ProviderList<T>> tagged,
      ProviderList<T> untagged,
      Map<String, Boolean> dynamic) {}

  /** Takes the tag rules by provider application. */
  TagStep(Map<String, TagRule> rules, URL consumer) {
    this.rules = rules;
    this.referenceTag = consumer.getParameter(TAG, "");
    this.referenceForces = Boolean.parseBoolean(consumer.getParameter(FORCE.name()));
  }

  @Override
  public <T> ProviderList<T> route(ProviderList<T> providers, Invocation invocation) {
    String tag = tagOf(invocation);
    if (tag.equals("*")) {
      return providers;
    }
    Lanes<T> lanes = providers.derive(this, this::lanes);
    if (tag.isEmpty()) {
      return lanes.untagged();
    }
    boolean forced = isForced(invocation);
    String lane = forced ? tag : definedLevel(tag, lanes.dynamic().keySet());
    ProviderList<T> own = lanes.tagged().get(lane);
    if (own != null) {
      return own;
    }
    return forced || lanes.dynamic().getOrDefault(lane, false)
        ? providers.filter(provider -> false)
        : lanes.untagged();
  }

  @Override
  public <T> boolean fellBack(ProviderList<T> all, ProviderList<T> routed, Invocation invocation) {
    String tag = tagOf(invocation);
    return !tag.isEmpty()
        && !tag.equals("*")
        && all.derive(this, this::lanes).untagged().contains(routed.get(0));
  }

  /** Of {@code a|b|c}, {@code a|b} and {@code a}, the first that is defined; else the whole. */
  private static String definedLevel(String tag, Set<String> defined) {
    String level = tag;
    while (!defined.contains(level)) {
      int bar = defined.isEmpty() ? -1 : level.lastIndexOf('|');
      if (bar < 0) {
        return tag;
      }
      level = level.substring(0, bar);
    }
    return level;
  }

  private String tagOf(Invocation invocation) {
    String own = invocation.getAttachment(TAG, "");
    return own.isEmpty() ? invocation.getAttachment(Attachments.SCOPED_TAG, referenceTag) : own;
  }

  private boolean isForced(Invocation invocation) {
    String own = invocation.getAttachment(FORCE.name());
    return own == null ? referenceForces : Boolean.parseBoolean(own);
  }

  private <T> Lanes<T> lanes(ProviderList<T> providers) {
    var members = new HashMap<String, List<Provider<T>>>();
    var dynamic = new HashMap<String, Boolean>();
    var untagged = new ArrayList<Provider<T>>();
    var selfTagged = new ArrayList<Provider<T>>();
    for (Provider<T> provider : providers.providers()) {
      TagRule rule = ruleOf(provider);
      boolean inGroup = false;
      for (TagRule.Tag tag : rule.tags()) {
        boolean member = tag.members().test(provider.ownUrl());
        if (member || tag.byAddress()) {
          dynamic.merge(tag.name(), rule.force(), Boolean::logicalOr);
        }
        if (member) {
          addOnce(members.computeIfAbsent(tag.name(), name -> new ArrayList<>()), provider);
          inGroup = true;
        }
      }
      if (provider.ownUrl().getParameter(TAG) != null) {
        selfTagged.add(provider);
      } else if (!inGroup) {
        untagged.add(provider);
      }
    }
    for (Provider<T> provider : selfTagged) {
      String own = provider.ownUrl().getParameter(TAG, "");
      // Where its application's rule defines the same name, the rule says who has that tag.
      if (!(dynamic.containsKey(own)
          && ruleOf(provider).tags().stream().anyMatch(tag -> tag.name().equals(own)))) {
        members.computeIfAbsent(own, name -> new ArrayList<>()).add(provider);
      }
    }
    var tagged = new HashMap<String, ProviderList<T>>();
    members.forEach((tag, lane) -> tagged.put(tag, providers.subset(lane)));
    return new Lanes<>(tagged, providers.subset(untagged), dynamic);
  }

  /** A rule may define one tag twice. */
  private static <T> void addOnce(List<Provider<T>> lane, Provider<T> provider) {
    if (lane.isEmpty() || !lane.get(lane.size() - 1).equals(provider)) {
      lane.add(provider);
    }
  }

  private TagRule ruleOf(Provider<?> provider) {
    return rules.getOrDefault(provider.ownUrl().getParameter("application", ""), TagRule.NONE);
  }

  @Override
  public String describe(Invocation invocation) {
    String tag = Text.printable(tagOf(invocation));
    String call =
        tag.isEmpty()
            ? "a call without a tag"
            : "tag \"" + tag + (isForced(invocation) ? "\" with dubbo.force.tag" : "\"");
    String byRule =
        rules.keySet().stream()
            .map(name -> " under " + Text.printable(name) + ".tag-router")
            .collect(Collectors.joining());
    return "tag routing for " + call + byRule;
  }

  @Override
  public <T> RouteDecision<T> explain(ProviderList<T> providers, Invocation invocation) {
    ProviderList<T> kept = route(providers, invocation);
    String tag = tagOf(invocation);
    String why;
    if (tag.equals("*")) {
      why = "* stands for every provider";
    } else if (tag.isEmpty()) {
      why = "it goes only to providers without a tag";
    } else if (kept.isEmpty()) {
      why = "no provider has the tag, and it is forced or none is without a tag";
    } else if (providers.derive(this, this::lanes).untagged().contains(kept.get(0))) {
      why = "no provider has the tag, so it goes to those without one";
    } else {
      why = "it goes only to providers with the tag";
    }
    return new RouteDecision<>(describe(invocation), why, providers, kept);
  }
}
