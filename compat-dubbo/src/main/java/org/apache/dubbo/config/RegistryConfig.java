package org.apache.dubbo.config;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code <dubbo:registry>} says, as an object. */
public class RegistryConfig extends AbstractConfig {
  public static final String NO_AVAILABLE = "N/A";

  private @Nullable Map<String, String> parameters;

  public RegistryConfig() {}

  public RegistryConfig(String address) {
    set("address", address);
  }

  public RegistryConfig(String address, String protocol) {
    this(address);
    set("protocol", protocol);
  }

  public @Nullable String getAddress() {
    return text("address");
  }

  public void setAddress(@Nullable String address) {
    set("address", address);
  }

  public @Nullable String getProtocol() {
    return text("protocol");
  }

  public void setProtocol(@Nullable String protocol) {
    set("protocol", protocol);
  }

  public @Nullable Integer getPort() {
    return number("port");
  }

  public void setPort(@Nullable Integer port) {
    set("port", port);
  }

  public @Nullable String getUsername() {
    return text("username");
  }

  public void setUsername(@Nullable String username) {
    set("username", username);
  }

  public @Nullable String getPassword() {
    return text("password");
  }

  public void setPassword(@Nullable String password) {
    set("password", password);
  }

  public @Nullable String getGroup() {
    return text("group");
  }

  public void setGroup(@Nullable String group) {
    set("group", group);
  }

  public @Nullable Integer getTimeout() {
    return number("timeout");
  }

  public void setTimeout(@Nullable Integer timeout) {
    set("timeout", timeout);
  }

  public @Nullable Integer getSession() {
    return number("session");
  }

  public void setSession(@Nullable Integer session) {
    set("session", session);
  }

  public @Nullable Boolean isCheck() {
    return flag("check");
  }

  public void setCheck(@Nullable Boolean check) {
    set("check", check);
  }

  public @Nullable Boolean isRegister() {
    return flag("register");
  }

  public void setRegister(@Nullable Boolean register) {
    set("register", register);
  }

  public @Nullable Boolean isSubscribe() {
    return flag("subscribe");
  }

  public void setSubscribe(@Nullable Boolean subscribe) {
    set("subscribe", subscribe);
  }

  public @Nullable Boolean isDynamic() {
    return flag("dynamic");
  }

  public void setDynamic(@Nullable Boolean dynamic) {
    set("dynamic", dynamic);
  }

  public @Nullable String getFile() {
    return text("file");
  }

  public void setFile(@Nullable String file) {
    set("file", file);
  }

  public @Nullable String getClient() {
    return text("client");
  }

  public void setClient(@Nullable String client) {
    set("client", client);
  }

  public @Nullable String getCluster() {
    return text("cluster");
  }

  public void setCluster(@Nullable String cluster) {
    set("cluster", cluster);
  }

  public @Nullable String getZone() {
    return text("zone");
  }

  public void setZone(@Nullable String zone) {
    set("zone", zone);
  }

  public @Nullable Boolean getPreferred() {
    return flag("preferred");
  }

  public void setPreferred(@Nullable Boolean preferred) {
    set("preferred", preferred);
  }

  public @Nullable Integer getWeight() {
    return number("weight");
  }

  public void setWeight(@Nullable Integer weight) {
    set("weight", weight);
  }

  public @Nullable Boolean getSimplified() {
    return flag("simplified");
  }

  public void setSimplified(@Nullable Boolean simplified) {
    set("simplified", simplified);
  }

  public @Nullable Boolean getUseAsConfigCenter() {
    return flag("use-as-config-center");
  }

  public void setUseAsConfigCenter(@Nullable Boolean useAsConfigCenter) {
    set("use-as-config-center", useAsConfigCenter);
  }

  public @Nullable Boolean getUseAsMetadataCenter() {
    return flag("use-as-metadata-center");
  }

  public void setUseAsMetadataCenter(@Nullable Boolean useAsMetadataCenter) {
    set("use-as-metadata-center", useAsMetadataCenter);
  }

  public @Nullable String getRegisterMode() {
    return text("register-mode");
  }

  public void setRegisterMode(@Nullable String registerMode) {
    set("register-mode", registerMode);
  }

  public @Nullable String getVersion() {
    return text("version");
  }

  public void setVersion(@Nullable String version) {
    set("version", version);
  }

  public @Nullable Map<String, String> getParameters() {
    return parameters;
  }

  public void setParameters(@Nullable Map<String, String> parameters) {
    this.parameters = parameters;
  }
}
