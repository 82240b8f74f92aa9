package dev.sec2410;

import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import java.lang.ref.WeakReference;
import java.util.function.Function;

/** An observer on a chip, until either is stopped. It does not keep a closed chip in memory. */
final class Recording<T extends Observer> {
  final T observer;
  private final WeakReference<Sec2410> chip;

  Recording(Sec2410 chip, Function<Machine, T> factory) {
    chip.control.requireIdle();
    observer = factory.apply(chip.machine);
    chip.machine.observers.add(observer);
    this.chip = new WeakReference<>(chip);
  }

  /** The observer, for a look that must not fall within an instruction. */
  T betweenRuns() {
    Sec2410 observed = chip.get();
    if (observed != null) {
      observed.control.requireBoundary();
    }
    return observer;
  }

  void stop() {
    Sec2410 observed = chip.get();
    if (observed != null) {
      observed.control.requireBoundary();
      observed.machine.observers.remove(observer);
    }
  }
}
