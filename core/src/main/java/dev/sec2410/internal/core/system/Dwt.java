package dev.sec2410.internal.core.system;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Clock;

/** The cycle counter of the data watchpoint and trace unit (ARMv7-M C1.8). */
final class Dwt implements Peripheral {
  private final RegisterBank bank = new RegisterBank("DWT", "Data watchpoint and trace unit");
  private final Register control = bank.register32("CTRL", 0x0, "Control").resetsTo(0x4000_0000);
  private final Flag enable =
      control.flag("CYCCNTENA", 0, "Count cycles, while DEMCR.TRCENA is set");
  private final Clock clock;
  private final Flag traceEnable;
  private long anchorEdge;
  private int anchorValue;
  private boolean running;

  Dwt(Clock clock, Flag traceEnable) {
    this.clock = clock;
    this.traceEnable = traceEnable;
    control.field("NUMCOMP", bits(31, 28), READ_ONLY, "The number of comparators");
    enable.onChange(() -> continueFrom(cycles()));
    traceEnable.onChange(() -> continueFrom(cycles()));
    bank.register32("CYCCNT", 0x4, "Core cycles")
        .readsFrom(this::cycles)
        .onWrite((value, lanes) -> continueFrom((cycles() & ~lanes) | value));
    bank.notModelled("the DWT beyond CYCCNT", 0x8, 0xFF8);
  }

  private int cycles() {
    return running ? anchorValue + (int) (clock.edges() - anchorEdge) : anchorValue;
  }

  private void continueFrom(int value) {
    anchorEdge = clock.edges();
    anchorValue = value;
    running = enable.isSet() && traceEnable.isSet();
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }

  @Override
  public void reset(ResetKind kind) {
    if (kind == ResetKind.HARD) {
      bank.reset(kind);
      continueFrom(0);
    }
  }

  @Override
  public void exchange(State state) {
    bank.exchange(state);
    anchorEdge = state.field("anchorEdge", anchorEdge);
    anchorValue = state.field("anchorValue", anchorValue);
    running = state.field("running", running);
  }
}
