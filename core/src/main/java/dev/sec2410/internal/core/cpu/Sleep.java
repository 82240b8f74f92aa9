package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.system.Nvic;

/** Whether the core sleeps, and what ends that (ARMv7-M B1.5.18 and B1.5.19). */
final class Sleep implements Stateful {
  private enum Mode {
    AWAKE,
    UNTIL_INTERRUPT,
    UNTIL_EVENT
  }

  private final Nvic nvic;
  private Mode mode = Mode.AWAKE;

  Sleep(Nvic nvic) {
    this.nvic = nvic;
  }

  void untilInterrupt() {
    mode = Mode.UNTIL_INTERRUPT;
  }

  void untilEvent() {
    mode = Mode.UNTIL_EVENT;
  }

  void wake() {
    mode = Mode.AWAKE;
  }

  void wakeIfDue() {
    boolean due =
        switch (mode) {
          case AWAKE -> false;
          case UNTIL_INTERRUPT -> nvic.wakesFromSleep();
          case UNTIL_EVENT -> nvic.takeEvent() || nvic.isPreempting();
        };
    if (due) {
      wake();
    }
  }

  boolean awaitsEvent() {
    return mode == Mode.UNTIL_EVENT;
  }

  boolean isAsleep() {
    return mode != Mode.AWAKE;
  }

  @Override
  public void exchange(State state) {
    mode = state.field("mode", mode);
  }
}
