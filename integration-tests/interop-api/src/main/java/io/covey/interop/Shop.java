package io.covey.interop;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One method for each thing that has to cross the wire. */
public interface Shop {
  /** The name that this provider was exported under. */
  String name();

  @Nullable String text(@Nullable String text);

  byte[] reverse(byte[] bytes);

  /** Returns the order, paid. */
  Order pay(Order order);

  /** Returns the invoice, with one more of each item. */
  Invoice<Order.Line> amend(Invoice<Order.Line> invoice);

  String describe(int number);

  String describe(long number);

  String describe(String text);

  String describe(byte b, short s, char c, float f, double d, boolean flag, int[][] table);

  void reserve(String item) throws SoldOutException;

  /** Throws an {@link IllegalArgumentException}, or for "closed" a {@link ShopClosedException}. */
  void reject(String reason);

  /** Throws an exception of a class that a consumer need not have. */
  void crash(String reason);

  /** Throws an exception that Dubbo 3 does not allow, or an allowed one that is caused by it. */
  void decline(String reason, boolean asCause);

  CompletableFuture<Order> payLater(Order order);

  CompletableFuture<String> rejectLater(String reason);

  /** Returns the request's attachment, and sends it back with the key {@code re-KEY}. */
  @Nullable String attachment(String key);

  CompletableFuture<@Nullable String> attachmentLater(String key);

  /** Adds to the {@link #journal}, then throws: only a one-way caller sees nothing of that. */
  void post(String note);

  /** Everything that was given to the methods that throw, once for each time that they ran. */
  List<String> journal();
}
