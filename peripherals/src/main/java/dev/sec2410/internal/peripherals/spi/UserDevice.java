package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.util.HeldFailure;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * A user's code on the bus. What it throws is held, so that the chip is never left half-way through
 * a transfer. Unless it saves itself, its calls are recorded, and a restore replays them to a new
 * instance.
 */
final class UserDevice implements SpiSlave {
  static final int MOST_RECORDED_CALLS = 1 << 20;

  // A call is its tick, its input and its result. An input is a byte or one of these three.
  private static final int CALL_BYTES = Long.BYTES + 2 * Short.BYTES;
  private static final int SELECT = 0x100;
  private static final int DESELECT = 0x101;
  private static final int POWER_LOSS = 0x102;
  private static final int THREW = -2;
  private static final String ADVICE = " Implement SpiDevice.Saveable.";

  private final String name;
  private final Supplier<DeviceCode> factory;
  private final Scheduler time;
  private final Runnable attention;
  private final boolean savesItself;
  private final HeldFailure thrown = new HeldFailure();
  private DeviceCode code;
  private ByteBuffer calls = ByteBuffer.allocate(0);
  private boolean tooManyCalls;
  private boolean aside;

  UserDevice(String name, Supplier<DeviceCode> factory, Scheduler time, Runnable attention) {
    this.name = name;
    this.factory = factory;
    this.time = time;
    this.attention = attention;
    code = factory.get();
    savesItself = code.savesItself();
  }

  String name() {
    return name;
  }

  /** While it is aside, it is as if it were not there. */
  void setAside(boolean value) {
    aside = value;
  }

  void rethrow() {
    thrown.rethrow();
  }

  @Override
  public void select() {
    hear(SELECT);
  }

  @Override
  public int shift(int value) {
    return Math.max(hear(value), SILENT);
  }

  @Override
  public void deselect() {
    hear(DESELECT);
  }

  @Override
  public void losePower(Noise noise) {
    hear(POWER_LOSS);
  }

  private int hear(int input) {
    if (aside) {
      return SILENT;
    }
    int result = call(code, input, time.now(), thrown);
    if (result == THREW) {
      attention.run();
    }
    if (!savesItself && !tooManyCalls) {
      record(input, result);
    }
    return result;
  }

  private static int call(DeviceCode callee, int input, long tick, HeldFailure failures) {
    try {
      switch (input) {
        case SELECT -> callee.select(tick);
        case DESELECT -> callee.deselect(tick);
        case POWER_LOSS -> callee.losePower(tick);
        default -> {
          return Math.max(callee.transfer(input, tick), SILENT);
        }
      }
      return SILENT;
    } catch (Throwable failure) {
      failures.hold(failure);
      return THREW;
    }
  }

  private void record(int input, int result) {
    if (calls.position() == MOST_RECORDED_CALLS * CALL_BYTES) {
      tooManyCalls = true;
      calls = ByteBuffer.allocate(0);
      return;
    }
    if (!calls.hasRemaining()) {
      calls = ByteBuffer.allocate(2 * calls.capacity() + CALL_BYTES).put(calls.flip());
    }
    calls.putLong(time.now()).putShort((short) input).putShort((short) result);
  }

  @Override
  public void exchange(State state) {
    if (aside) {
      return;
    }
    if (state.restoring()) {
      restore(state);
    } else if (savesItself) {
      state.field("state", code.save());
    } else if (tooManyCalls) {
      throw new IllegalStateException(
          name
              + " cannot be in a snapshot: it has had over "
              + Words.count(MOST_RECORDED_CALLS)
              + " calls, too many to replay."
              + ADVICE);
    } else {
      state.field("calls", Arrays.copyOf(calls.array(), calls.position()));
    }
  }

  private void restore(State state) {
    byte[] saved = state.field(savesItself ? "state" : "calls", new byte[0]);
    if (savesItself) {
      code.restore(saved);
    } else if (tooManyCalls
        || !Arrays.equals(saved, 0, saved.length, calls.array(), 0, calls.position())) {
      code = rebuild(ByteBuffer.wrap(saved));
      calls = ByteBuffer.wrap(saved).position(saved.length);
      tooManyCalls = false;
    }
  }

  private DeviceCode rebuild(ByteBuffer recorded) {
    DeviceCode fresh = factory.get();
    if (fresh.sharesStateWith(code)) {
      throw new IllegalStateException(
          name + " cannot be restored: its factory gives no new instance to replay to." + ADVICE);
    }
    HeldFailure surfacedBefore = new HeldFailure();
    while (recorded.hasRemaining()) {
      long tick = recorded.getLong();
      if (call(fresh, recorded.getShort(), tick, surfacedBefore) != recorded.getShort()) {
        throw new IllegalStateException(
            name
                + " cannot be restored: a new instance answers the call of cycle "
                + Words.count(tick)
                + " differently."
                + ADVICE);
      }
    }
    return fresh;
  }
}
