package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.register.StuckBits;
import dev.sec2410.internal.core.system.InterruptFaults;
import java.util.List;

/** The faults that can be injected into any Cortex-M3 and its bus. */
public final class CoreFaultTypes {
  /** r0 to r15, and then xPSR. */
  private static final List<String> REGISTERS =
      List.of("r0 r1 r2 r3 r4 r5 r6 r7 r8 r9 r10 r11 r12 sp lr pc xpsr".split(" ", -1));

  static final FaultParameter ADDRESS = FaultParameter.address("address", "The first address");
  static final FaultParameter LENGTH =
      FaultParameter.number("length", 1, 1 << 28, "The bytes from there on").orElse("1");
  static final FaultParameter ON =
      FaultParameter.choice("on", List.of("data", "read", "write", "fetch"), "The kind of access")
          .orElse("data");
  static final FaultParameter CYCLES =
      FaultParameter.number("cycles", 1, 1_000_000, "The wait states that it adds");
  static final FaultParameter MEMORY_BIT =
      FaultParameter.number(
              "bit",
              0,
              Integer.MAX_VALUE,
              "Counted from the address; else one of the length, at random")
          .optional();
  static final FaultParameter REGISTER =
      FaultParameter.choice("register", REGISTERS, "Else one of r0 to r12, at random").optional();
  static final FaultParameter REGISTER_BIT =
      FaultParameter.number("bit", 0, 31, "Else one at random").optional();
  static final FaultParameter COUNT =
      FaultParameter.number("count", 1, 1000, "The instructions in a row").orElse("1");

  static final FaultType BUS_ERROR =
      FaultType.once(
          "chip.bus-error",
          "such access",
          "The core's access gets an error response, and does not reach the device.",
          ADDRESS,
          LENGTH,
          ON);
  static final FaultType BUS_WAIT =
      FaultType.once(
          "chip.bus-wait",
          "such access",
          "The core's access takes longer.",
          ADDRESS,
          CYCLES,
          LENGTH,
          ON);
  static final FaultType MEMORY_FLIP =
      FaultType.action(
          "core.memory-flip", "A bit of RAM, ROM or flash changes.", ADDRESS, MEMORY_BIT, LENGTH);
  static final FaultType REGISTER_FLIP =
      FaultType.action(
          "core.register-flip",
          "A bit of one of the core's registers changes.",
          REGISTER,
          REGISTER_BIT);
  static final FaultType SKIP =
      FaultType.action(
          "core.skip", "The next instruction takes one cycle, and does nothing.", COUNT);

  public static final List<FaultType> ALL =
      List.of(
          BUS_ERROR,
          BUS_WAIT,
          StuckBits.TYPE,
          InterruptFaults.SPURIOUS,
          InterruptFaults.LOST,
          MEMORY_FLIP,
          REGISTER_FLIP,
          SKIP);

  private CoreFaultTypes() {}
}
