package dev.sec2410.internal.core.register;

import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/** A block with registers. It is created in its reset state. */
public interface Peripheral extends Stateful {
  RegisterBank registers();

  /** Resets the registers and whatever follows from them. */
  default void reset(ResetKind kind) {
    registers().reset(kind);
  }

  @Override
  default void exchange(State state) {
    registers().exchange(state);
  }
}
