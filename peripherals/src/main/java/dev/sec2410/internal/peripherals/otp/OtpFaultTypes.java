package dev.sec2410.internal.peripherals.otp;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import java.util.List;

/** The faults that can be injected into the OTP's cells. */
public final class OtpFaultTypes {
  static final FaultParameter ROW =
      FaultParameter.number(
              "row", 0, Cells.ROWS - 1, "Its address, with the boot rows from 1024; else any")
          .optional();
  static final FaultParameter WEAK_BIT =
      FaultParameter.number("bit", 0, 7, "Of the row; else any").optional();
  static final FaultParameter ON =
      FaultParameter.choice("on", List.of("program", "read"), "What fails").orElse("program");
  static final FaultParameter STUCK_BIT =
      FaultParameter.number("bit", 0, 7, "Of the row").orElse("0");
  static final FaultParameter VALUE =
      FaultParameter.number("value", 0, 1, "What it reads; else what a blank cell does").optional();

  static final FaultType WEAK =
      FaultType.once(
          "otp.weak-bit",
          "pulse or read of such a cell",
          "A good pulse fails to burn a cell, or a burnt cell reads as blank.",
          ROW,
          WEAK_BIT,
          ON);
  static final FaultType STUCK =
      FaultType.lasting(
          "otp.stuck-bit",
          "pulse or read that it changes",
          "A cell reads one value, whatever is programmed.",
          ROW,
          STUCK_BIT,
          VALUE);

  static final OccasionType PROGRAM =
      new OccasionType("otp.program", "PROGRAM command that the OTP begins");

  public static final List<FaultType> ALL = List.of(WEAK, STUCK);
  public static final List<OccasionType> OCCASIONS = List.of(PROGRAM);

  private OtpFaultTypes() {}
}
