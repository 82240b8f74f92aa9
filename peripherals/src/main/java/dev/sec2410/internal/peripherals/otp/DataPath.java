package dev.sec2410.internal.peripherals.otp;

import static dev.sec2410.internal.peripherals.otp.Cells.DIFFERENTIAL;
import static dev.sec2410.internal.peripherals.otp.Cells.REDUNDANT;
import static dev.sec2410.internal.peripherals.otp.Cells.SINGLE_ENDED;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/** The commands that move a byte between the registers and the cells (15.2, 15.3.1 to 15.3.3). */
final class DataPath implements Stateful {
  private final OtpRegisters registers;
  private final Cells cells;
  private final Supplies supplies;
  private final Burner burner;
  private final Diagnostics diagnostics;

  // ADDR, CMD and WR_DATA as the running command found them.
  private int row;
  private int options;
  private int input;

  // WR_DATA holds the inverse of the data, as WRITE and bit writes take it.
  private boolean inverse;
  private int intended;
  private int sensed;
  private boolean awaitingRow;

  DataPath(
      OtpRegisters registers,
      Cells cells,
      Supplies supplies,
      Burner burner,
      Diagnostics diagnostics) {
    this.registers = registers;
    this.cells = cells;
    this.supplies = supplies;
    this.burner = burner;
    this.diagnostics = diagnostics;
    registers.writeData.onWrite(value -> inverse = false);
  }

  void latchInputs() {
    row = registers.row();
    options = registers.cmd.get();
    input = registers.writeData.get();
  }

  void beginWrite() {
    inverse = true;
  }

  void endWrite() {
    registers.data.set(input);
    intended = input ^ 0xFF;
  }

  /** Steps l and m of 15.2.2 take the data without waiting, and leave RPW at 0. */
  void beginRead() {
    awaitingRow = true;
    if (registers.readPulse.get() == 0) {
      endRead();
    }
  }

  boolean isAwaitingRow() {
    return awaitingRow;
  }

  void endRead() {
    if (awaitingRow && reachesCells(Command.READ)) {
      int copies = cells.sense(row, readMode());
      sensed = Cells.valueOf(row, copies);
      registers.data.set(sensed);
      if (Cells.undecided(readMode(), copies) != 0) {
        diagnostics.report(
            Problems.READ_UNDECIDED,
            Cells.describe(row)
                + " is not programmed as a differential pair, so silicon may read other bits.\n"
                + "Read it single-ended to see whether it is blank.");
      }
    }
    awaitingRow = false;
  }

  void beginProgram() {
    boolean bitWrite = registers.bitWrites.from(options) != 0;
    inverse |= bitWrite;
    intended = uninverted(input);
    registers.data.set(input); // Figure 15.2.
    supplies.setProgramming(true);
    if (registers.lockdown.isSet()) {
      diagnostics.report(
          Problems.LOCKED,
          "the OTP programs nothing, as it is locked for good.\nCheck STATUS.LOCKDOWN first.");
      burner.start(row, SINGLE_ENDED, Cells.blank(row), false);
      return;
    }
    boolean burns =
        reachesCells(Command.PROGRAM) && isProgrammable(bitWrite) && supplies.requireWarmPump();
    burner.start(row, bitWrite ? SINGLE_ENDED : programMode(), intended, burns);
  }

  /** A boot row has no differential partner, as the odd ones cannot be programmed. */
  private int programMode() {
    int mode = registers.modes.from(options);
    return row >= Cells.BOOT ? mode & REDUNDANT : mode;
  }

  private boolean isProgrammable(boolean bitWrite) {
    if (row >= Cells.BOOT && row % 2 != 0) {
      diagnostics.report(
          Problems.BAD_COMMAND, Cells.describe(row) + " cannot be programmed.\nUse an even row.");
      return false;
    }
    if (bitWrite && Integer.bitCount(Cells.needed(row, intended)) > 1) {
      diagnostics.report(
          Problems.BAD_COMMAND,
          "a bit write to "
              + Cells.describe(row)
              + " programs nothing, as it selects several cells.\nGive WR_DATA one 0 at an even"
              + " address or one 1 at an odd one, or clear CMD.PGM_BIT.");
      return false;
    }
    return true;
  }

  /** 15.3.3 compares straight after PROGRAM, so that must leave the row in the sense latch. */
  void endProgram() {
    supplies.setProgramming(false);
    sensed = cells.read(row, readMode());
  }

  void precharge() {
    int wanted = uninverted(input);
    if ((readMode() & DIFFERENTIAL) != 0) {
      // Either value of a bit burns a cell, so none can be dropped.
      registers.result.set(sensed != wanted);
      return;
    }
    int missing = Cells.needed(row, wanted) & ~Cells.needed(row, sensed);
    registers.writeData.set(uninverted(missing ^ Cells.blank(row)));
    registers.result.set(missing != 0);
  }

  void compare() {
    registers.result.set(sensed == intended);
  }

  private int uninverted(int value) {
    return inverse ? value ^ 0xFF : value;
  }

  /** Boot rows are always read single-ended (15.2.4). */
  private int readMode() {
    return row >= Cells.BOOT ? SINGLE_ENDED : registers.modes.from(options);
  }

  private boolean reachesCells(Command command) {
    if (registers.allBanks.from(options) == 0 && registers.bankAddress.from(options) != 0) {
      diagnostics.report(
          Problems.BAD_COMMAND,
          "the OTP's "
              + command
              + " command goes to bank "
              + registers.bankAddress.from(options)
              + ", which does not exist.\nLeave CMD.ALL_BANKS set.");
      return false;
    }
    if (registers.repairEnable.from(options) != 0 && registers.rr.get() != 0) {
      diagnostics.report(
          Problem.NOT_MODELLED,
          "OTP.CMD.RED_EN applies the redundancy register, whose format the datasheet does not"
              + " give: the emulator repairs nothing.");
    }
    return supplies.requirePower(command);
  }

  void reset() {
    registers.data.set(0);
    registers.result.set(false);
    inverse = false;
    intended = 0xFF;
    sensed = 0;
    awaitingRow = false;
  }

  @Override
  public void exchange(State state) {
    row = state.field("row", row);
    options = state.field("options", options);
    input = state.field("input", input);
    inverse = state.field("inverse", inverse);
    intended = state.field("intended", intended);
    sensed = state.field("sensed", sensed);
    awaitingRow = state.field("awaitingRow", awaitingRow);
  }
}
