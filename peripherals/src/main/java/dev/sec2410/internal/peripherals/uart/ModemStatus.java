package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.register.Flag;

/** MSR (9.6.9). The modem inputs have no pins, so they are inactive except in loopback. */
final class ModemStatus {
  private final UartRegisters regs;
  private final int changeBits;

  ModemStatus(UartRegisters regs, Runnable statusChanged) {
    this.regs = regs;
    changeBits =
        regs.ctsChanged.mask()
            | regs.dsrChanged.mask()
            | regs.ringEnded.mask()
            | regs.dcdChanged.mask();
    regs.mcr.onWrite(
        (value, lanes) -> {
          followOutputs();
          statusChanged.run();
        });
    regs.msr.settlesAfterRead(
        () -> {
          regs.msr.set(regs.msr.get() & ~changeBits);
          statusChanged.run();
        });
  }

  boolean hasChanged() {
    return (regs.msr.get() & changeBits) != 0;
  }

  private void followOutputs() {
    follow(regs.rts, regs.cts, regs.ctsChanged);
    follow(regs.dtr, regs.dsr, regs.dsrChanged);
    follow(regs.out2, regs.dcd, regs.dcdChanged);
    if (regs.ring.isSet() && !looped(regs.out1)) {
      regs.ringEnded.set(true);
    }
    regs.ring.set(looped(regs.out1));
  }

  private void follow(Flag output, Flag input, Flag changed) {
    if (input.isSet() != looped(output)) {
      input.set(looped(output));
      changed.set(true);
    }
  }

  private boolean looped(Flag output) {
    return regs.loopback.isSet() && output.isSet();
  }
}
