package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.soc.Waits;
import java.time.Duration;

/**
 * Keeps idle firmware to about real time in a run that has no limit to speak of, where it would
 * otherwise keep a host's core busy, or sleep for ever before a person could press Ctrl-C.
 */
final class Pacer {
  private static final long NO_REAL_LIMIT = Ticks.of(Duration.ofDays(1));

  /** Firmware is idle if it costs the host less than an instruction in so many ticks. */
  private static final int IDLE_TICKS = 128;

  private final CortexM3 cpu;
  private boolean paces;
  private long sinceTime;
  private long sinceEffort;

  Pacer(CortexM3 cpu) {
    this.cpu = cpu;
  }

  /** Returns how far a stretch may go. A stepwise one is short enough, and its cuts matter. */
  long limit(long until, boolean stepwise, long deadline) {
    paces = deadline - cpu.time() > NO_REAL_LIMIT;
    return paces && !stepwise ? Math.min(until, cpu.time() + Waits.SLICE_TICKS) : until;
  }

  /** Returns how long the host should rest after a stretch. */
  long restMillis() {
    long passed = cpu.time() - sinceTime;
    if (passed >= 0 && passed < Waits.SLICE_TICKS) {
      return 0;
    }
    boolean idle = cpu.effort() - sinceEffort < passed / IDLE_TICKS;
    sinceTime = cpu.time();
    sinceEffort = cpu.effort();
    return paces && idle ? Math.min(passed, 2 * Waits.SLICE_TICKS) / Ticks.PER_MILLISECOND : 0;
  }
}
