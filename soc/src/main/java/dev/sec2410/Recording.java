package dev.sec2410;

import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An observer on a chip, until it is stopped or the chip is closed. Then it lets go of the chip.
 */
final class Recording<T extends Observer> {
  private final T observer;
  private @Nullable Sec2410 chip;

  Recording(Sec2410 observed, Function<Machine, T> factory) {
    observed.control.requireIdle();
    observer = factory.apply(observed.machine);
    chip = observed;
    observed.machine.observers.add(observer, () -> chip = null);
  }

  /** The observer, for a look that must not fall within an instruction. */
  T betweenRuns() {
    if (chip != null) {
      chip.control.requireBoundary();
    }
    return observer;
  }

  void stop() {
    Sec2410 observed = chip;
    if (observed != null) {
      observed.machine.observers.remove(betweenRuns());
    }
  }
}
