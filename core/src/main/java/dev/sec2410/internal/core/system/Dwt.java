package dev.sec2410.internal.core.system;

import static dev.sec2410.internal.core.register.Access.READ_ONLY;
import static dev.sec2410.internal.core.register.Bits.bits;

import dev.sec2410.internal.core.debug.CoreSightId;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Forecast;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The counters of the data watchpoint and trace unit (ARMv7-M C1.8). */
final class Dwt implements Peripheral {
  private final RegisterBank bank = new RegisterBank("DWT", "Data watchpoint and trace unit");
  private final Register control = bank.register32("CTRL", 0x0, "Control").resetsTo(0x4000_0000);
  private final List<Counter> counters = new ArrayList<>();
  private final Flag traceEnable;

  /** Shows a running total for as long as its enable and DEMCR.TRCENA are set. */
  private final class Counter implements Stateful {
    private final String name;
    private final Flag enable;
    private final LongSupplier total;
    private long anchorTotal;
    private int anchorValue;
    private boolean running;

    Counter(String name, Flag enable, LongSupplier total) {
      this.name = name;
      this.enable = enable;
      this.total = total;
    }

    int value() {
      return running ? anchorValue + (int) (total.getAsLong() - anchorTotal) : anchorValue;
    }

    void continueFrom(int value) {
      anchorTotal = total.getAsLong();
      anchorValue = value;
      running = enable.isSet() && traceEnable.isSet();
    }

    @Override
    public void exchange(State state) {
      anchorTotal = state.field("anchorTotal", anchorTotal);
      anchorValue = state.field("anchorValue", anchorValue);
      running = state.field("running", running);
    }
  }

  Dwt(Clock clock, CoreView core, Flag traceEnable) {
    this.traceEnable = traceEnable;
    Flag counting = control.flag("CYCCNTENA", 0, "Count cycles, while DEMCR.TRCENA is set");
    Counter cycles = new Counter("CYCCNT", counting, clock::edges);
    counters.add(cycles);
    counting.onChange(() -> cycles.continueFrom(cycles.value()));
    bank.register32("CYCCNT", 0x4, "Core cycles")
        .readsFrom(cycles::value)
        .counts(forecast -> forecast.count(cycles.running ? 1 : 0, clock, clock.edges() + 1, 1))
        .onWrite((value, lanes) -> cycles.continueFrom((cycles.value() & ~lanes) | value));
    declarePacketControls();
    profile(
        "CPI",
        0x08,
        17,
        "Fetch stalls, and further cycles of other instructions",
        () -> core.cycles().extra());
    profile(
        "EXC", 0x0C, 18, "Cycles of exception entry and return", () -> core.cycles().exception());
    profile("SLEEP", 0x10, 19, "Cycles asleep", () -> core.cycles().sleep());
    profile(
        "LSU",
        0x14,
        20,
        "Cycles of loads and stores after their first",
        () -> core.cycles().loadStore());
    profile("FOLD", 0x18, 21, "Instructions that took no cycle", () -> core.cycles().folded());
    control.field("NUMCOMP", bits(31, 28), READ_ONLY, "The number of comparators");
    traceEnable.onChange(() -> counters.forEach(counter -> counter.continueFrom(counter.value())));
    bank.notModelled("the DWT's PC sample and comparators", 0x1C, 0x44);
    // Code that also runs on a Cortex-M7 writes the key.
    bank.register32("LAR", 0xFB0, "Has no effect").writeOnly();
    bank.register32("LSR", 0xFB4, "There is no lock").readOnly();
    CoreSightId.DWT.declareIn(bank, CoreSightId.OFFSET);
  }

  /** These choose trace packets, which firmware cannot see. */
  private void declarePacketControls() {
    control.field("POSTPRESET", bits(4, 1), "The reload value of the sampling timer");
    control.field("POSTINIT", bits(8, 5), "The first value of the sampling timer");
    control.flag("CYCTAP", 9, "The sampling timer counts bit 10 of CYCCNT, not bit 6");
    control.field("SYNCTAP", bits(11, 10), "The rate of synchronisation packets");
    control.flag("PCSAMPLENA", 12, "Trace samples of the PC");
    control.flag("EXCTRCENA", 16, "Trace exceptions");
    control.flag("CYCEVTENA", 22, "Trace the sampling timer");
  }

  /** An 8-bit profiling counter, which starts from 0 when it is enabled. */
  private void profile(String name, int offset, int enableBit, String what, LongSupplier total) {
    Flag enable =
        control.flag(name + "EVTENA", enableBit, "Clear " + name + "CNT, and let it count");
    Counter counter = new Counter(name + "CNT", enable, total);
    counters.add(counter);
    enable.onChange(() -> counter.continueFrom(enable.isSet() ? 0 : counter.value()));
    bank.register32(counter.name, offset, what)
        .counts(Forecast::giveUp)
        .field(counter.name, bits(7, 0), "It wraps")
        .readsFrom(() -> counter.value() & 0xFF)
        .onWrite(counter::continueFrom);
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }

  @Override
  public void reset(ResetKind kind) {
    if (kind == ResetKind.HARD) {
      bank.reset(kind);
      counters.forEach(counter -> counter.continueFrom(0));
    }
  }

  @Override
  public void exchange(State state) {
    bank.exchange(state);
    counters.forEach(counter -> state.part(counter.name + ".counter", counter));
  }
}
