package org.apache.dubbo.config;

import org.jspecify.annotations.Nullable;

/** What {@code <dubbo:method>} says, as an object. */
public class MethodConfig extends AbstractMethodConfig {
  private transient @Nullable Object oninvoke;
  private @Nullable String oninvokeMethod;
  private transient @Nullable Object onreturn;
  private @Nullable String onreturnMethod;
  private transient @Nullable Object onthrow;
  private @Nullable String onthrowMethod;

  public @Nullable String getName() {
    return text("name");
  }

  public void setName(@Nullable String name) {
    set("name", name);
  }

  public @Nullable Boolean isRetry() {
    return flag("retry");
  }

  public void setRetry(@Nullable Boolean retry) {
    set("retry", retry);
  }

  public @Nullable Boolean isReturn() {
    return flag("return");
  }

  public void setReturn(@Nullable Boolean isReturn) {
    set("return", isReturn);
  }

  public @Nullable Boolean getSticky() {
    return flag("sticky");
  }

  public void setSticky(@Nullable Boolean sticky) {
    set("sticky", sticky);
  }

  public @Nullable Integer getExecutes() {
    return number("executes");
  }

  public void setExecutes(@Nullable Integer executes) {
    set("executes", executes);
  }

  public @Nullable Boolean getDeprecated() {
    return flag("deprecated");
  }

  public void setDeprecated(@Nullable Boolean deprecated) {
    set("deprecated", deprecated);
  }

  public @Nullable Object getOninvoke() {
    return oninvoke;
  }

  public void setOninvoke(@Nullable Object oninvoke) {
    this.oninvoke = oninvoke;
  }

  public @Nullable String getOninvokeMethod() {
    return oninvokeMethod;
  }

  public void setOninvokeMethod(@Nullable String oninvokeMethod) {
    this.oninvokeMethod = oninvokeMethod;
  }

  public @Nullable Object getOnreturn() {
    return onreturn;
  }

  public void setOnreturn(@Nullable Object onreturn) {
    this.onreturn = onreturn;
  }

  public @Nullable String getOnreturnMethod() {
    return onreturnMethod;
  }

  public void setOnreturnMethod(@Nullable String onreturnMethod) {
    this.onreturnMethod = onreturnMethod;
  }

  public @Nullable Object getOnthrow() {
    return onthrow;
  }

  public void setOnthrow(@Nullable Object onthrow) {
    this.onthrow = onthrow;
  }

  public @Nullable String getOnthrowMethod() {
    return onthrowMethod;
  }

  public void setOnthrowMethod(@Nullable String onthrowMethod) {
    this.onthrowMethod = onthrowMethod;
  }
}
