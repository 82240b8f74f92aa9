package dev.sec2410.internal.peripherals.otp;

import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.ON;
import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.ROW;
import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.STUCK_BIT;
import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.VALUE;
import static dev.sec2410.internal.peripherals.otp.OtpFaultTypes.WEAK_BIT;

import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;

/** Weak and stuck cells. A mask has a bit for each cell of a row. */
final class CellFaults {
  private final Chance weak = new Chance(OtpFaultTypes.WEAK);
  private final Chance stuck = new Chance(OtpFaultTypes.STUCK);

  void offer(Injector faults) {
    faults.offer(weak, stuck);
  }

  /** The cells that a read finds burnt, given those that are. */
  int sense(int row, int burnt) {
    int found = burnt;
    for (Injection fault : weak.open()) {
      int cells = found & weakCells(fault, row, "read");
      if (cells != 0 && fault.strikes()) {
        found ^= Integer.lowestOneBit(cells);
      }
    }
    for (Injection fault : stuck.open()) {
      int wrong = (found ^ stuckState(fault, row)) & stuckCell(fault, row);
      if (wrong != 0 && fault.strikes()) {
        found ^= wrong;
      }
    }
    return found;
  }

  /** Whether a pulse that would burn a whole cell leaves it whole. */
  boolean resists(int row, int cell) {
    for (Injection fault : stuck.open()) {
      if ((cell & stuckCell(fault, row) & ~stuckState(fault, row)) != 0 && fault.strikes()) {
        return true;
      }
    }
    for (Injection fault : weak.open()) {
      if ((cell & weakCells(fault, row, "program")) != 0 && fault.strikes()) {
        return true;
      }
    }
    return false;
  }

  private static int weakCells(Injection fault, int row, String on) {
    if (!isIn(fault, row) || !fault.text(ON).equals(on)) {
      return 0;
    }
    return fault.has(WEAK_BIT) ? 1 << fault.integer(WEAK_BIT) : 0xFF;
  }

  private static int stuckCell(Injection fault, int row) {
    return isIn(fault, row) ? 1 << fault.integer(STUCK_BIT) : 0;
  }

  /** All cells if the stuck one seems burnt, and none if it seems whole. */
  private static int stuckState(Injection fault, int row) {
    return fault.has(VALUE) ? Cells.needed(row, fault.integer(VALUE) * 0xFF) : 0;
  }

  private static boolean isIn(Injection fault, int row) {
    return !fault.has(ROW) || fault.integer(ROW) == row;
  }
}
