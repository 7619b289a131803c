package org.apache.dubbo.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of services. */
public abstract class AbstractServiceConfig extends AbstractInterfaceConfig {
  private @Nullable List<ProtocolConfig> protocols;

  public @Nullable Integer getDelay() {
    return number("delay");
  }

  public void setDelay(@Nullable Integer delay) {
    set("delay", delay);
  }

  public @Nullable Boolean getExport() {
    return flag("export");
  }

  public void setExport(@Nullable Boolean export) {
    set("export", export);
  }

  public @Nullable Integer getWeight() {
    return number("weight");
  }

  public void setWeight(@Nullable Integer weight) {
    set("weight", weight);
  }

  public @Nullable Integer getWarmup() {
    return number("warmup");
  }

  public void setWarmup(@Nullable Integer warmup) {
    set("warmup", warmup);
  }

  public @Nullable String getToken() {
    return text("token");
  }

  public void setToken(@Nullable Boolean token) {
    set("token", token);
  }

  public void setToken(@Nullable String token) {
    set("token", token);
  }

  public @Nullable Boolean isDynamic() {
    return flag("dynamic");
  }

  public void setDynamic(@Nullable Boolean dynamic) {
    set("dynamic", dynamic);
  }

  public @Nullable Boolean isRegister() {
    return flag("register");
  }

  public void setRegister(@Nullable Boolean register) {
    set("register", register);
  }

  public @Nullable Integer getExecutes() {
    return number("executes");
  }

  public void setExecutes(@Nullable Integer executes) {
    set("executes", executes);
  }

  public @Nullable String getProtocolIds() {
    return text("protocol");
  }

  public void setProtocolIds(@Nullable String protocolIds) {
    set("protocol", protocolIds);
  }

  public @Nullable String getSerialization() {
    return text("serialization");
  }

  public void setSerialization(@Nullable String serialization) {
    set("serialization", serialization);
  }

  public @Nullable String getPreferSerialization() {
    return text("prefer-serialization");
  }

  public void setPreferSerialization(@Nullable String preferSerialization) {
    set("prefer-serialization", preferSerialization);
  }

  public @Nullable String getAccesslog() {
    return text("accesslog");
  }

  public void setAccesslog(@Nullable Boolean accesslog) {
    set("accesslog", accesslog);
  }

  public void setAccesslog(@Nullable String accesslog) {
    set("accesslog", accesslog);
  }

  public @Nullable Boolean isDeprecated() {
    return flag("deprecated");
  }

  public void setDeprecated(@Nullable Boolean deprecated) {
    set("deprecated", deprecated);
  }

  public @Nullable String getDocument() {
    return text("document");
  }

  public void setDocument(@Nullable String document) {
    set("document", document);
  }

  public @Nullable ProtocolConfig getProtocol() {
    return protocols == null || protocols.isEmpty() ? null : protocols.get(0);
  }

  public void setProtocol(@Nullable ProtocolConfig protocol) {
    setProtocols(protocol == null ? null : List.of(protocol));
  }

  public @Nullable List<ProtocolConfig> getProtocols() {
    return protocols;
  }

  public void setProtocols(@Nullable List<? extends ProtocolConfig> protocols) {
    this.protocols = protocols == null ? null : new ArrayList<>(protocols);
  }
}
