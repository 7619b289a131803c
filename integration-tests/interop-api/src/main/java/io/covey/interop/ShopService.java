package io.covey.interop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The implementation that every peer exports, so that only the framework differs. */
public final class ShopService implements Shop {
  private final String name;
  private final Function<String, @Nullable String> requestAttachment;
  private final BiConsumer<String, String> replyAttachment;
  private final Function<String, RuntimeException> privateException;
  private final List<String> journal = new CopyOnWriteArrayList<>();

  /**
   * Takes the framework's ways to read and to write an attachment, and an exception that only the
   * peer has.
   */
  public ShopService(
      String name,
      Function<String, @Nullable String> requestAttachment,
      BiConsumer<String, String> replyAttachment,
      Function<String, RuntimeException> privateException) {
    this.name = name;
    this.requestAttachment = requestAttachment;
    this.replyAttachment = replyAttachment;
    this.privateException = privateException;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public @Nullable String text(@Nullable String text) {
    return text;
  }

  @Override
  public byte[] reverse(byte[] bytes) {
    byte[] reversed = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      reversed[i] = bytes[bytes.length - 1 - i];
    }
    return reversed;
  }

  @Override
  public Order pay(Order order) {
    order.status = Order.Status.PAID;
    return order;
  }

  @Override
  public Invoice<Order.Line> amend(Invoice<Order.Line> invoice) {
    invoice.items.forEach(line -> line.quantity++);
    return invoice;
  }

  @Override
  public String describe(int number) {
    return "int " + number;
  }

  @Override
  public String describe(long number) {
    return "long " + number;
  }

  @Override
  public String describe(String text) {
    return "text " + text;
  }

  @Override
  public String describe(byte b, short s, char c, float f, double d, boolean flag, int[][] table) {
    return List.of(b, s, c, f, d, flag, Arrays.deepToString(table)).toString();
  }

  @Override
  public void reserve(String item) throws SoldOutException {
    journal.add(item);
    throw new SoldOutException(item);
  }

  @Override
  public void reject(String reason) {
    journal.add(reason);
    if (reason.equals("closed")) {
      throw new ShopClosedException(ShopClosedException.Reason.HOLIDAY);
    }
    if (reason.equals("flooded")) {
      throw new FloodedException(reason);
    }
    throw new IllegalArgumentException(reason, new IllegalStateException("the cause"));
  }

  @Override
  public void crash(String reason) {
    journal.add(reason);
    throw privateException.apply(reason);
  }

  @Override
  public void decline(String reason, boolean asCause) {
    journal.add(reason);
    var refused = new UnsupportedOperationException(reason);
    throw asCause ? new IllegalStateException(reason, refused) : refused;
  }

  @Override
  public CompletableFuture<Order> payLater(Order order) {
    return CompletableFuture.supplyAsync(() -> pay(order), soon());
  }

  @Override
  public CompletableFuture<String> rejectLater(String reason) {
    journal.add(reason);
    return CompletableFuture.supplyAsync(
        () -> {
          throw new IllegalArgumentException(reason);
        },
        soon());
  }

  private static Executor soon() {
    return CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS);
  }

  @Override
  public @Nullable String attachment(String key) {
    String value = requestAttachment.apply(key);
    if (value != null) {
      replyAttachment.accept("re-" + key, value);
    }
    return value;
  }

  @Override
  public CompletableFuture<@Nullable String> attachmentLater(String key) {
    return CompletableFuture.completedFuture(attachment(key));
  }

  @Override
  public void post(String note) {
    reject(note);
  }

  @Override
  public List<String> journal() {
    return new ArrayList<>(journal);
  }
}
