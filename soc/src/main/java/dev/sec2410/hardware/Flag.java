package dev.sec2410.hardware;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** One bit of a {@link Register}, which behaves as a {@link Field} does. */
public final class Flag {
  private final Field bit;

  Flag(Field bit) {
    this.bit = bit;
  }

  static IntSupplier asNumber(BooleanSupplier condition) {
    Objects.requireNonNull(condition, "condition");
    return () -> condition.getAsBoolean() ? 1 : 0;
  }

  /** As {@link Register#readsFrom}, for this bit. */
  public Flag readsFrom(BooleanSupplier condition) {
    bit.readsFrom(asNumber(condition));
    return this;
  }

  /** Runs after each write of 1 to it. */
  public Flag onWriteOfOne(Runnable handler) {
    Objects.requireNonNull(handler, "handler");
    bit.onWrite(
        value -> {
          if (value != 0) {
            handler.run();
          }
        });
    return this;
  }

  /** As {@link Field#onChange}. */
  public Flag onChange(Runnable handler) {
    bit.onChange(handler);
    return this;
  }

  /** As {@link Field#lockedWhile}. */
  public Flag lockedWhile(BooleanSupplier condition) {
    bit.lockedWhile(condition);
    return this;
  }

  /** As {@link Field#onRefusedWrite}. */
  public Flag onRefusedWrite(Runnable handler) {
    Objects.requireNonNull(handler, "handler");
    bit.onRefusedWrite(value -> handler.run());
    return this;
  }

  /** Returns whether it is 1. */
  public boolean isSet() {
    return bit.get() != 0;
  }

  /** Changes it, as the hardware does. No handler runs. */
  public void set(boolean value) {
    bit.set(value ? 1 : 0);
  }
}
