package dev.sec2410.internal.peripherals.aes;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import java.util.List;

/** The faults that can be injected into the AES engine. */
public final class AesFaultTypes {
  static final FaultParameter BIT =
      FaultParameter.number("bit", 0, 127, "Bit n % 8 of byte n / 8; else one at random")
          .optional();
  static final FaultParameter CYCLES =
      FaultParameter.number(
              "cycles", 1, Integer.MAX_VALUE, "How much longer it takes; else it never ends")
          .optional();

  static final FaultType BIT_FLIP =
      FaultType.once(
          "aes.bit-flip", "block", "A block's result reaches the RAM with one bit wrong.", BIT);
  static final FaultType STALL =
      FaultType.once(
          "aes.stall",
          "block",
          "The engine stops within a block, until a reset or a new transfer drops its data.",
          CYCLES);

  static final OccasionType BLOCK = new OccasionType("aes.block", "block that the AES ciphers");

  public static final List<FaultType> ALL = List.of(BIT_FLIP, STALL);
  public static final List<OccasionType> OCCASIONS = List.of(BLOCK);

  private AesFaultTypes() {}
}
