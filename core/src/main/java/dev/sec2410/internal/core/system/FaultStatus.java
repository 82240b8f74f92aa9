package dev.sec2410.internal.core.system;

import static dev.sec2410.internal.core.register.Access.WRITE_1_TO_CLEAR;

import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterBank;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** The fault status and address registers, which are part of the system control block. */
public final class FaultStatus {
  private final Map<Fault, Flag> causes = new EnumMap<>(Fault.class);
  private final Flag addressValid;
  private final Flag forced;
  private final Flag breakpoint;
  private final Register address;

  FaultStatus(RegisterBank bank) {
    Register configurable = bank.register32("CFSR", 0x28, "Configurable fault status");
    Register hard = bank.register32("HFSR", 0x2C, "HardFault status");
    for (Fault fault : Fault.values()) {
      Register register = fault.exception() == Exceptions.HARD_FAULT ? hard : configurable;
      causes.put(
          fault, register.flag(fault.name(), fault.bit, WRITE_1_TO_CLEAR, fault.description));
    }
    addressValid = configurable.flag("BFARVALID", 15, WRITE_1_TO_CLEAR, "BFAR holds the address");
    forced = hard.flag("FORCED", 30, WRITE_1_TO_CLEAR, "Another exception escalated");
    breakpoint =
        bank.register32("DFSR", 0x30, "Debug fault status")
            .flag("BKPT", 1, WRITE_1_TO_CLEAR, "A BKPT instruction");
    Register alias =
        bank.register32("MMFAR", 0x34, "MemManage address; shares its storage with BFAR");
    address = bank.register32("BFAR", 0x38, "BusFault address");
    alias
        .readsFrom(address::get)
        .onWrite((value, lanes) -> address.set((address.get() & ~lanes) | value));
    bank.register32("AFSR", 0x3C, "Auxiliary fault status; no source is connected").readOnly();
  }

  public void set(Fault fault) {
    Objects.requireNonNull(causes.get(fault)).set(true);
  }

  public void setBusFaultAddress(int value) {
    address.set(value);
    addressValid.set(true);
  }

  public void setForced() {
    forced.set(true);
  }

  public void setBreakpoint() {
    breakpoint.set(true);
  }
}
