package dev.sec2410.internal.peripherals.spi;

import static dev.sec2410.internal.peripherals.spi.FlashCells.SECTOR;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.TIME;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.fault.Occasion;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.Blame;

/**
 * The half of an SST25 that changes things: the status register, protection, programs and erases.
 */
final class FlashWriter implements Stateful {
  private static final Problem WRITE_DISABLED = Problem.misuse("flash-write-disabled");
  private static final Problem PROTECTED = Problem.misuse("flash-protected");
  private static final Problem NOT_ERASED = Problem.misuse("flash-not-erased");

  private static final int BUSY = 0x01;
  private static final int WEL = 0x02;
  private static final int BP2_TO_BP0 = 0x1C;
  private static final int BP3_TO_BP0 = 0x3C;
  private static final int AAI = 0x40;
  private static final int BPL = 0x80;
  private static final int BLOCK = 0x1_0000;

  private final Scheduler time;
  private final FlashCells cells;
  private final FlashOptions options;
  private final Event completion;
  private final Runnable completed;
  private final Diagnostics diagnostics;
  private final Occasion write = new Occasion(FlashFaultTypes.WRITE);
  private final Chance stuckBusy = new Chance(FlashFaultTypes.STUCK_BUSY);

  /** After power-up, the whole array is protected. */
  private int status = BP2_TO_BP0;

  private int aaiAddress;

  // When the latest program or erase began, and when it is done unless it sticks.
  private long beganAt;
  private long dueAt;
  private boolean stuck;

  /** A fault has kept an instruction from it, so firmware may be wrong about its state. */
  private boolean missedInstruction;

  /** The chip's reset pin has cut into this write or AAI run, which firmware cannot know of. */
  private boolean interrupted;

  FlashWriter(
      Scheduler time,
      FlashCells cells,
      FlashOptions options,
      Runnable completed,
      Diagnostics diagnostics) {
    this.time = time;
    this.cells = cells;
    this.options = options;
    this.completed = completed;
    this.diagnostics = diagnostics;
    completion = time.event("flash.completion", this::complete);
  }

  void offerFaults(Injector faults) {
    stuckBusy.checkWith(cells.range::check);
    faults.offer(stuckBusy);
    faults.offer(write);
  }

  int status() {
    return status;
  }

  boolean isBusy() {
    return (status & BUSY) != 0;
  }

  /** Whether only a fault keeps it busy. */
  private boolean isOverdue() {
    return isBusy() && time.now() >= dueAt && stuck;
  }

  /** Whether firmware is not to blame for finding it busy or in AAI mode. */
  boolean isUnexpectedlyOccupied() {
    return isOverdue() || (interrupted && isOccupied());
  }

  private boolean isOccupied() {
    return isBusy() || isInAaiMode();
  }

  void noteChipReset() {
    interrupted = isOccupied();
  }

  /** Notes an instruction that a fault has made the flash ignore. A status of 0 says "ready". */
  void miss(FlashInstruction instruction) {
    missedInstruction |= instruction.length != 0 || instruction == FlashInstruction.RDSR;
  }

  /** Reports a misuse, which is none if firmware can have been misled. */
  void report(Problem problem, String message) {
    diagnostics.report(
        Blame.unless(missedInstruction || isUnexpectedlyOccupied(), problem), message);
  }

  boolean isInAaiMode() {
    return (status & AAI) != 0;
  }

  /**
   * Carries out a whole instruction.
   *
   * @param data its data bytes, the last one lowest
   * @param followsEwsr whether the instruction directly before it was EWSR
   */
  void execute(FlashInstruction instruction, int address, int data, boolean followsEwsr) {
    interrupted &= isOccupied();
    switch (instruction) {
      case WREN -> status |= WEL;
      case WRDI -> status &= ~(WEL | AAI);
      case WRSR -> writeStatus(data, followsEwsr);
      case BYTE_PROGRAM -> programByte(address, data);
      case AAI_PROGRAM -> programWord(address & ~1, data);
      case AAI_NEXT_WORD -> programWord(aaiAddress, data);
      case SECTOR_ERASE -> erase(instruction, address, SECTOR, options.eraseTicks());
      case BLOCK_ERASE_32K -> erase(instruction, address, BLOCK / 2, options.eraseTicks());
      case BLOCK_ERASE_64K -> erase(instruction, address, BLOCK, options.eraseTicks());
      case CHIP_ERASE -> erase(instruction, 0, cells.size(), options.chipEraseTicks());
      default -> throw new IllegalArgumentException(instruction + " writes nothing");
    }
  }

  private void writeStatus(int value, boolean followsEwsr) {
    if (!followsEwsr && (status & WEL) == 0) {
      report(
          WRITE_DISABLED,
          "the flash ignores WRSR, as it is not enabled.\nSend WREN (0x06) first, or EWSR (0x50)"
              + " with no read of the flash and no trace between the two.");
    } else if ((status & BPL) != 0 && options.writeProtectIsLow()) {
      report(PROTECTED, "the flash ignores WRSR: BPL is set and WP# is low, until the power goes.");
    } else {
      status = value & (BPL | BP3_TO_BP0);
    }
  }

  private void programByte(int address, int value) {
    if (permits(FlashInstruction.BYTE_PROGRAM, address, 1)) {
      checkErased(address, value);
      begin(address, 1, options.programTicks());
      cells.program(address, 1, value);
    }
  }

  private void programWord(int address, int data) {
    if (permits(FlashInstruction.AAI_PROGRAM, address, 2)) {
      checkErased(address, data >>> 8);
      checkErased(address + 1, data & 0xFF);
      aaiAddress = address + 2;
      status |= AAI;
      begin(address, 2, options.programTicks());
      cells.program(address, 2, data);
    }
  }

  private void checkErased(int address, int value) {
    if (cells.peek(address) != 0xFF && value != 0xFF) {
      report(
          Blame.unless(cells.isDamaged(address), NOT_ERASED),
          "the flash's byte at "
              + Words.hex(address)
              + " is programmed, but is not erased: its bits only clear.\nErase its sector first.");
    }
  }

  private void erase(FlashInstruction instruction, int address, int size, long ticks) {
    int start = address & -size;
    if (permits(instruction, start, size)) {
      begin(start, size, ticks);
      cells.erase(start, size);
    }
  }

  private boolean permits(FlashInstruction instruction, int start, int size) {
    if ((status & WEL) == 0) {
      report(
          WRITE_DISABLED,
          "the flash ignores "
              + instruction
              + ", as WEL is clear.\nSend WREN (0x06) before each program or erase.");
      return false;
    }
    // BP3 protects no range, but a chip erase needs all four bits clear.
    if (size == cells.size() ? (status & BP3_TO_BP0) != 0 : start + size > firstProtected()) {
      report(
          PROTECTED,
          "the flash ignores "
              + instruction
              + " at "
              + Words.hex(start)
              + ", which its BP bits protect.\nThey are set at power-up: clear them with WRSR"
              + " (0x01).");
      return false;
    }
    return true;
  }

  /** Level 1 protects the top 64 KiB of either part, and each further one twice as much. */
  private int firstProtected() {
    int level = (status & BP2_TO_BP0) >>> 2;
    return level == 0 ? cells.size() : Math.max(cells.size() - (BLOCK << (level - 1)), 0);
  }

  private void begin(int start, int size, long ticks) {
    write.happens();
    status |= BUSY;
    beganAt = time.now();
    dueAt = beganAt + ticks;
    long extra = 0;
    for (Injection fault : stuckBusy.open()) {
      if (cells.range.overlaps(fault, start, size) && fault.strikes()) {
        extra = Math.max(extra, fault.has(TIME) ? fault.number(TIME) : Ticks.NEVER);
      }
    }
    stuck = extra != 0;
    completion.at(dueAt + Math.min(extra, Ticks.NEVER - dueAt));
  }

  /** AAI mode does not wrap: it ends by itself at the highest unprotected address. */
  private void complete() {
    boolean goesOn = isInAaiMode() && aaiAddress < firstProtected();
    status &= goesOn ? ~BUSY : ~(BUSY | WEL | AAI);
    cells.settle();
    completed.run();
  }

  void losePower(Noise noise) {
    if (time.now() < dueAt) {
      cells.tear((double) (time.now() - beganAt) / (dueAt - beganAt), noise);
    }
    cells.settle();
    completion.cancel();
    status = BP2_TO_BP0;
    missedInstruction = false;
  }

  @Override
  public void exchange(State state) {
    status = state.field("status", status);
    aaiAddress = state.field("aaiAddress", aaiAddress);
    beganAt = state.field("beganAt", beganAt);
    dueAt = state.field("dueAt", dueAt);
    stuck = state.field("stuck", stuck);
    missedInstruction = state.field("missedInstruction", missedInstruction);
    interrupted = state.field("interrupted", interrupted);
  }
}
