package org.apache.dubbo.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code <dubbo:application>} says, as an object. */
public class ApplicationConfig extends AbstractConfig {
  private @Nullable Map<String, String> parameters;
  private @Nullable List<RegistryConfig> registries;

  public ApplicationConfig() {}

  public ApplicationConfig(String name) {
    set("name", name);
  }

  public @Nullable String getName() {
    return text("name");
  }

  public void setName(@Nullable String name) {
    set("name", name);
  }

  public @Nullable String getVersion() {
    return text("version");
  }

  public void setVersion(@Nullable String version) {
    set("version", version);
  }

  public @Nullable String getOwner() {
    return text("owner");
  }

  public void setOwner(@Nullable String owner) {
    set("owner", owner);
  }

  public @Nullable String getOrganization() {
    return text("organization");
  }

  public void setOrganization(@Nullable String organization) {
    set("organization", organization);
  }

  public @Nullable String getEnvironment() {
    return text("environment");
  }

  public void setEnvironment(@Nullable String environment) {
    set("environment", environment);
  }

  public @Nullable String getLogger() {
    return text("logger");
  }

  public void setLogger(@Nullable String logger) {
    set("logger", logger);
  }

  public @Nullable String getRegistryIds() {
    return text("registry");
  }

  public void setRegistryIds(@Nullable String registryIds) {
    set("registry", registryIds);
  }

  public @Nullable String getRegisterMode() {
    return text("register-mode");
  }

  public void setRegisterMode(@Nullable String registerMode) {
    set("register-mode", registerMode);
  }

  public @Nullable Boolean getRegisterConsumer() {
    return flag("register-consumer");
  }

  public void setRegisterConsumer(@Nullable Boolean registerConsumer) {
    set("register-consumer", registerConsumer);
  }

  public @Nullable String getMetadataType() {
    return text("metadata-type");
  }

  public void setMetadataType(@Nullable String metadataType) {
    set("metadata-type", metadataType);
  }

  public @Nullable String getShutwait() {
    return text("shutwait");
  }

  public void setShutwait(@Nullable String shutwait) {
    set("shutwait", shutwait);
  }

  public @Nullable String getSerializeCheckStatus() {
    return text("serialize-check-status");
  }

  public void setSerializeCheckStatus(@Nullable String serializeCheckStatus) {
    set("serialize-check-status", serializeCheckStatus);
  }

  public @Nullable Boolean getCheckSerializable() {
    return flag("check-serializable");
  }

  public void setCheckSerializable(@Nullable Boolean checkSerializable) {
    set("check-serializable", checkSerializable);
  }

  public @Nullable Boolean getAutoTrustSerializeClass() {
    return flag("auto-trust-serialize-class");
  }

  public void setAutoTrustSerializeClass(@Nullable Boolean autoTrustSerializeClass) {
    set("auto-trust-serialize-class", autoTrustSerializeClass);
  }

  public @Nullable Boolean getQosEnable() {
    return flag("qos-enable");
  }

  public void setQosEnable(@Nullable Boolean qosEnable) {
    set("qos-enable", qosEnable);
  }

  public @Nullable String getQosHost() {
    return text("qos-host");
  }

  public void setQosHost(@Nullable String qosHost) {
    set("qos-host", qosHost);
  }

  public @Nullable Integer getQosPort() {
    return number("qos-port");
  }

  public void setQosPort(@Nullable Integer qosPort) {
    set("qos-port", qosPort);
  }

  public @Nullable Boolean getQosAcceptForeignIp() {
    return flag("qos-accept-foreign-ip");
  }

  public void setQosAcceptForeignIp(@Nullable Boolean qosAcceptForeignIp) {
    set("qos-accept-foreign-ip", qosAcceptForeignIp);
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

  public @Nullable Map<String, String> getParameters() {
    return parameters;
  }

  public void setParameters(@Nullable Map<String, String> parameters) {
    this.parameters = parameters;
  }
}
