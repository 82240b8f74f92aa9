package dev.sec2410.internal.core.register;

import java.util.function.BooleanSupplier;

/** A field of one bit. */
public final class Flag extends Field {
  Flag(Register register, String name, int bit, Access access, String description) {
    super(register, name, new Bits(bit, bit), access, description);
  }

  /** Computes the bit when it is read. The source must have no side effect. */
  public Flag follows(BooleanSupplier level) {
    readsFrom(() -> level.getAsBoolean() ? 1 : 0);
    return this;
  }

  /** Runs after each write of 1 to the bit. */
  public Flag onWriteOfOne(Runnable handler) {
    onWrite(
        value -> {
          if (value != 0) {
            handler.run();
          }
        });
    return this;
  }

  @Override
  public Flag onChange(Runnable handler) {
    super.onChange(handler);
    return this;
  }

  @Override
  public Flag survivesSoftReset() {
    super.survivesSoftReset();
    return this;
  }

  public boolean isSet() {
    return get() != 0;
  }

  public void set(boolean value) {
    set(value ? 1 : 0);
  }
}
