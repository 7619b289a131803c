package org.apache.dubbo.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that services and references have in common. */
public abstract class AbstractInterfaceConfig extends AbstractMethodConfig {
  private @Nullable ApplicationConfig application;
  private @Nullable List<RegistryConfig> registries;
  private @Nullable List<MethodConfig> methods;

  public @Nullable String getInterface() {
    return text("interface");
  }

  public void setInterface(@Nullable String name) {
    set("interface", name);
  }

  public @Nullable String getGroup() {
    return text("group");
  }

  public void setGroup(@Nullable String group) {
    set("group", group);
  }

  public @Nullable String getVersion() {
    return text("version");
  }

  public void setVersion(@Nullable String version) {
    set("version", version);
  }

  public @Nullable String getCluster() {
    return text("cluster");
  }

  public void setCluster(@Nullable String cluster) {
    set("cluster", cluster);
  }

  public @Nullable String getStub() {
    return text("stub");
  }

  public void setStub(@Nullable Boolean stub) {
    set("stub", stub);
  }

  public void setStub(@Nullable String stub) {
    set("stub", stub);
  }

  public @Nullable String getLocal() {
    return text("local");
  }

  public void setLocal(@Nullable Boolean local) {
    set("local", local);
  }

  public void setLocal(@Nullable String local) {
    set("local", local);
  }

  public @Nullable String getFilter() {
    return text("filter");
  }

  public void setFilter(@Nullable String filter) {
    set("filter", filter);
  }

  public @Nullable String getListener() {
    return text("listener");
  }

  public void setListener(@Nullable String listener) {
    set("listener", listener);
  }

  public @Nullable String getScope() {
    return text("scope");
  }

  public void setScope(@Nullable String scope) {
    set("scope", scope);
  }

  public @Nullable String getTag() {
    return text("tag");
  }

  public void setTag(@Nullable String tag) {
    set("tag", tag);
  }

  public @Nullable String getRegistryIds() {
    return text("registry");
  }

  public void setRegistryIds(@Nullable String registryIds) {
    set("registry", registryIds);
  }

  public @Nullable Integer getConnections() {
    return number("connections");
  }

  public void setConnections(@Nullable Integer connections) {
    set("connections", connections);
  }

  public @Nullable String getProxy() {
    return text("proxy");
  }

  public void setProxy(@Nullable String proxy) {
    set("proxy", proxy);
  }

  public @Nullable String getLayer() {
    return text("layer");
  }

  public void setLayer(@Nullable String layer) {
    set("layer", layer);
  }

  public @Nullable String getOwner() {
    return text("owner");
  }

  public void setOwner(@Nullable String owner) {
    set("owner", owner);
  }

  public @Nullable ApplicationConfig getApplication() {
    return application;
  }

  public void setApplication(@Nullable ApplicationConfig application) {
    this.application = application;
  }

  public @Nullable RegistryConfig getRegistry() {
    return registries == null || registries.isEmpty() ? null : registries.get(0);
  }

  public void setRegistry(@Nullable RegistryConfig registry) {
    setRegistries(registry == null ? null : List.of(registry));
  }

  public @Nullable List<RegistryConfig> getRegistries() {
    return registries;
  }

  public void setRegistries(@Nullable List<? extends RegistryConfig> registries) {
    this.registries = registries == null ? null : new ArrayList<>(registries);
  }

  public @Nullable List<MethodConfig> getMethods() {
    return methods;
  }

  public void setMethods(@Nullable List<? extends MethodConfig> methods) {
    this.methods = methods == null ? null : new ArrayList<>(methods);
  }

  public void addMethod(MethodConfig method) {
    if (methods == null) {
      methods = new ArrayList<>();
    }
    methods.add(method);
  }
}
