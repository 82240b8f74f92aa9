package dev.sec2410.internal.peripherals.uart;

import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.OccasionType;
import java.util.List;

/** The faults that can be injected into what the terminal sends to the UART. */
public final class UartFaultTypes {
  static final FaultParameter BIT =
      FaultParameter.number("bit", 0, 7, "The data bit to invert; else the parity bit").optional();
  static final FaultParameter WIDTH =
      FaultParameter.time("width", "At least a character and a bit; else two characters")
          .optional();
  static final FaultParameter LOST =
      FaultParameter.number("lost", 1, 100, "How many characters find no room").orElse("1");
  static final FaultParameter FILL =
      FaultParameter.number("fill", 0, 255, "What is sent if the input runs out").orElse("0x55");

  static final FaultType PARITY =
      FaultType.once(
          "uart.parity",
          "character with a parity bit",
          "A character from the terminal has one bit inverted.",
          BIT);
  static final FaultType FRAMING =
      FaultType.once(
          "uart.framing",
          "character",
          "A character from the terminal has a space for a stop bit, which the UART also takes"
              + " for the start of an 0xFF.");
  static final FaultType BREAK =
      FaultType.once(
          "uart.break",
          "gap in the input of a UART that is set up",
          "The terminal holds the line at space, for longer than a character.",
          WIDTH);
  static final FaultType OVERRUN =
      FaultType.once(
          "uart.overrun",
          "character",
          "The core's read of RBR is held up, while the terminal sends more than the UART has"
              + " room for.",
          LOST,
          FILL);

  static final OccasionType CHARACTER =
      new OccasionType("uart.character", "character that the terminal sends");
  static final OccasionType OUTPUT =
      new OccasionType("uart.output", "character that the UART sends");

  public static final List<FaultType> ALL = List.of(PARITY, FRAMING, BREAK, OVERRUN);
  public static final List<OccasionType> OCCASIONS = List.of(CHARACTER, OUTPUT);

  private UartFaultTypes() {}
}
