package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import java.util.List;

/** The faults that can be injected into the SPI flash. */
public final class FlashFaultTypes {
  static final FaultParameter ADDRESS =
      FaultParameter.address("address", "In the flash's window, or an offset; else anywhere")
          .optional();
  static final FaultParameter LENGTH =
      FaultParameter.number("length", 1, 4 << 20, "The bytes from there on; else one").optional();
  static final FaultParameter BIT =
      FaultParameter.number("bit", 0, 7, "Of the byte; else one at random").optional();
  static final FaultParameter PERCENT =
      FaultParameter.number("percent", 1, 99, "The odds of each bit to change").orElse("50");
  static final FaultParameter TIME =
      FaultParameter.time("time", "How much longer it takes; else until the power goes").optional();

  static final FaultType BIT_FLIP =
      FaultType.action(
          "flash.bit-flip",
          "A cell changes for good, in one of the given bytes or else in any that is programmed.",
          ADDRESS,
          LENGTH,
          BIT);
  static final FaultType READ_ERROR =
      FaultType.once(
          "flash.read-error",
          "read of such a byte",
          "A byte leaves the flash with one bit wrong, and its cells stay as they are.",
          ADDRESS,
          LENGTH,
          BIT);
  static final FaultType STUCK_BUSY =
      FaultType.once(
          "flash.stuck-busy",
          "such program or erase",
          "BUSY stays set after a program or erase should have ended.",
          TIME,
          ADDRESS,
          LENGTH);
  static final FaultType FAILED_PROGRAM =
      FaultType.once(
          "flash.failed-program",
          "such program with a bit to clear",
          "A program takes its time and ends as usual, but changes nothing.",
          ADDRESS,
          LENGTH);
  static final FaultType FAILED_ERASE =
      FaultType.once(
          "flash.failed-erase",
          "such erase with a bit to set",
          "An erase takes its time and ends as usual, but changes nothing.",
          ADDRESS,
          LENGTH);
  static final FaultType TORN_PROGRAM =
      FaultType.once(
          "flash.torn-program",
          "such program with a bit to clear",
          "A program ends as usual, but has cleared only some of its bits.",
          PERCENT,
          ADDRESS,
          LENGTH);
  static final FaultType TORN_ERASE =
      FaultType.once(
          "flash.torn-erase",
          "such erase with a bit to set",
          "An erase ends as usual, but has set only some of its bits.",
          PERCENT,
          ADDRESS,
          LENGTH);
  static final FaultType ABSENT =
      FaultType.lasting(
          "flash.absent",
          "instruction to the flash",
          "The flash neither hears nor answers, so that all reads give zeros.");

  static final OccasionType WRITE =
      new OccasionType("flash.write", "program or erase that the flash begins");

  public static final List<FaultType> ALL =
      List.of(
          BIT_FLIP,
          READ_ERROR,
          STUCK_BUSY,
          FAILED_PROGRAM,
          FAILED_ERASE,
          TORN_PROGRAM,
          TORN_ERASE,
          ABSENT);

  public static final List<OccasionType> OCCASIONS = List.of(WRITE);

  private FlashFaultTypes() {}
}
