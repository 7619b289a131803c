package org.apache.dubbo.config;

import org.jspecify.annotations.Nullable;

/** The settings of references. */
public abstract class AbstractReferenceConfig extends AbstractInterfaceConfig {

  public @Nullable Boolean isCheck() {
    return flag("check");
  }

  public void setCheck(@Nullable Boolean check) {
    set("check", check);
  }

  public @Nullable Boolean isInit() {
    return flag("init");
  }

  public void setInit(@Nullable Boolean init) {
    set("init", init);
  }

  public @Nullable Boolean isGeneric() {
    return flag("generic");
  }

  public @Nullable String getGeneric() {
    return text("generic");
  }

  public void setGeneric(@Nullable Boolean generic) {
    set("generic", generic);
  }

  public void setGeneric(@Nullable String generic) {
    set("generic", generic);
  }

  public @Nullable Boolean isInjvm() {
    return flag("injvm");
  }

  public void setInjvm(@Nullable Boolean injvm) {
    set("injvm", injvm);
  }

  public @Nullable Boolean getLazy() {
    return flag("lazy");
  }

  public void setLazy(@Nullable Boolean lazy) {
    set("lazy", lazy);
  }

  public @Nullable Boolean getSticky() {
    return flag("sticky");
  }

  public void setSticky(@Nullable Boolean sticky) {
    set("sticky", sticky);
  }

  public @Nullable String getProvidedBy() {
    return text("provided-by");
  }

  public void setProvidedBy(@Nullable String providedBy) {
    set("provided-by", providedBy);
  }

  public @Nullable String getRouter() {
    return text("router");
  }

  public void setRouter(@Nullable String router) {
    set("router", router);
  }

  public @Nullable String getProtocol() {
    return text("protocol");
  }

  public void setProtocol(@Nullable String protocol) {
    set("protocol", protocol);
  }

  public @Nullable String getClient() {
    return text("client");
  }

  public void setClient(@Nullable String client) {
    set("client", client);
  }

  public @Nullable String getReconnect() {
    return text("reconnect");
  }

  public void setReconnect(@Nullable String reconnect) {
    set("reconnect", reconnect);
  }
}
