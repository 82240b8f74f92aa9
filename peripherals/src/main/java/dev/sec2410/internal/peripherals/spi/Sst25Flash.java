package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.fault.Chance;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Scheduler;
import java.util.HexFormat;

/** The serial side of an SST25VF080B or SST25VF032B: it takes instructions and answers reads. */
final class Sst25Flash implements SpiSlave {
  private static final Problem BUSY = Problem.misuse("flash-busy");
  private static final Problem LENGTH = Problem.misuse("flash-command-length");
  private static final Problem UNKNOWN = new Problem("flash-unknown-command", false);
  private static final int MANUFACTURER = 0xBF;
  private static final int MEMORY_TYPE = 0x25;

  /** More bytes than any instruction needs, at which the count stops. */
  private static final int MANY = 8;

  /** More jumps than the instructions in the core's prefetch queue can cause. */
  private static final int LINGERING_TRANSFERS = 16;

  private final Memory array;
  private final int addressMask;
  private final int deviceId;
  private final FlashCells cells;
  private final FlashWriter writer;
  private final Chance absent = new Chance(FlashFaultTypes.ABSENT);
  private final Wire.Driver readyOutput;
  private final Diagnostics diagnostics;

  private boolean selected;
  private boolean followsEwsr;

  /** After EBSY, SO shows in AAI mode whether the flash is ready. */
  private boolean showsReady;

  /** For so many more transfers, the core may yet execute a wrong byte that a fault gave it. */
  private int lingering;

  // Of the instruction in progress.
  private FlashInstruction instruction = FlashInstruction.NONE;
  private int count;
  private int address;
  private int data;

  Sst25Flash(
      Scheduler time, Memory array, FlashOptions options, Wire output, Diagnostics diagnostics) {
    this.array = array;
    this.diagnostics = diagnostics;
    addressMask = array.size() - 1;
    deviceId =
        switch (array.size()) {
          case 1 << 20 -> 0x8E;
          case 4 << 20 -> 0x4A;
          default -> throw new IllegalArgumentException("no part has " + array.size() + " bytes");
        };
    cells = new FlashCells(array);
    writer = new FlashWriter(time, cells, options, this::driveReady, diagnostics);
    readyOutput = output.driver("the flash");
  }

  void offerFaults(Injector faults) {
    cells.offerFaults(faults);
    writer.offerFaults(faults);
    faults.offer(absent);
  }

  void noteChipReset() {
    writer.noteChipReset();
  }

  Memory array() {
    return array;
  }

  /** Whether it answers fast reads truly, of late too, and is in the middle of nothing else. */
  boolean isReadable() {
    return !writer.isBusy()
        && !writer.isInAaiMode()
        && !mayBeAbsent()
        && !cells.mayMisread()
        && lingering == 0
        && (count == 0 || instruction == FlashInstruction.FAST_READ);
  }

  private boolean mayBeAbsent() {
    return absent.open().length != 0;
  }

  @Override
  public void select() {
    selected = true;
    driveReady();
  }

  @Override
  public int shift(int value) {
    int position = count;
    count = Math.min(count + 1, MANY);
    if (position == 0) {
      instruction = accept(value);
    } else if (misses(instruction)) {
      instruction = FlashInstruction.NONE;
    } else if (position <= instruction.addressBytes) {
      address = (address << 8 | value) & addressMask;
    } else if (position < instruction.length) {
      data = data << 8 | value;
    } else if (position >= instruction.headerBytes) {
      return answer();
    }
    return SILENT;
  }

  private boolean misses(FlashInstruction asked) {
    boolean missed = asked != FlashInstruction.NONE && absent.strikes();
    if (missed) {
      lingering = LINGERING_TRANSFERS;
      writer.miss(asked);
    }
    return missed;
  }

  private FlashInstruction accept(int opcode) {
    FlashInstruction asked = FlashInstruction.of(opcode, writer.isInAaiMode());
    if (asked == FlashInstruction.NONE) {
      noteUnknown(opcode);
    } else if (misses(asked)) {
      return FlashInstruction.NONE;
    } else if (writer.isInAaiMode() && !isValidInAaiMode(asked)) {
      return refuse(
          asked,
          showsReady && asked == FlashInstruction.RDSR
              ? "SO shows whether it is ready.\nAfter EBSY, watch SO until WRDI ends AAI mode."
              : "it is in AAI mode.\nEnd that with WRDI (0x04), from code in RAM or ROM.");
    } else if (writer.isBusy()
        && asked != FlashInstruction.RDSR
        && asked != FlashInstruction.WRDI) {
      return refuse(
          asked, "it is busy.\nPoll RDSR (0x05) until BUSY clears, from code in RAM or ROM.");
    }
    return asked;
  }

  private boolean isValidInAaiMode(FlashInstruction asked) {
    return asked == FlashInstruction.AAI_NEXT_WORD
        || asked == FlashInstruction.WRDI
        || (asked == FlashInstruction.RDSR && !showsReady);
  }

  private FlashInstruction refuse(FlashInstruction asked, String reason) {
    if (writer.isUnexpectedlyOccupied()) {
      writer.miss(asked);
    }
    writer.report(
        BUSY,
        asked == FlashInstruction.FAST_READ
            ? "a fetch or read from the flash gets no answer, and so zeros, while " + reason
            : "the flash ignores " + asked + " while " + reason);
    return FlashInstruction.NONE;
  }

  /** Trace and the two filler bytes are meant to be ignored. */
  private void noteUnknown(int opcode) {
    if (opcode != TraceBoard.OPCODE && opcode != 0x00 && opcode != 0xFF) {
      diagnostics.report(
          UNKNOWN,
          "the flash has no instruction 0x"
              + HexFormat.of().withUpperCase().toHexDigits((byte) opcode)
              + ", and ignores it.");
    }
  }

  private int answer() {
    int at = address;
    return switch (instruction) {
      case READ, FAST_READ -> {
        address = (at + 1) & addressMask;
        int value = cells.read(at);
        lingering = value == cells.peek(at) ? lingering : LINGERING_TRANSFERS;
        yield value;
      }
      case RDSR -> writer.status();
      case RDID -> {
        address = at ^ 1;
        yield (at & 1) == 0 ? MANUFACTURER : deviceId;
      }
      case JEDEC_ID -> {
        address = (at + 1) % 3;
        yield at == 0 ? MANUFACTURER : at == 1 ? MEMORY_TYPE : deviceId;
      }
      default -> SILENT;
    };
  }

  @Override
  public void deselect() {
    selected = false;
    lingering = Math.max(lingering - 1, 0);
    if (count > 0) {
      boolean whole = instruction.length != 0 && checkLength();
      if (whole) {
        execute();
      }
      followsEwsr = whole && instruction == FlashInstruction.EWSR;
    }
    forgetInstruction();
  }

  /** Tears the write under way, and drops even an instruction that has all its bytes. */
  @Override
  public void losePower(Noise noise) {
    writer.losePower(noise);
    followsEwsr = false;
    showsReady = false;
    forgetInstruction();
  }

  private void forgetInstruction() {
    instruction = FlashInstruction.NONE;
    count = 0;
    address = 0;
    data = 0;
    driveReady();
  }

  /** Ignores an instruction that lacks bytes, as {@link #deselect} would, but reports nothing. */
  void dropUnfinishedInstruction() {
    if (count < instruction.length) {
      instruction = FlashInstruction.NONE;
    }
  }

  /** Returns whether the instruction has all its bytes. */
  private boolean checkLength() {
    if (count != instruction.length) {
      writer.report(
          LENGTH,
          "the flash's "
              + instruction
              + " has a length of "
              + instruction.length
              + (count < instruction.length
                  ? ", but chip enable rose after " + count + ": it is ignored."
                  : ": the bytes beyond that are ignored.")
              + "\nCheck SPI.CMD_LEN and FORCE_CE.");
    }
    return count >= instruction.length;
  }

  private void execute() {
    switch (instruction) {
      case EBSY -> showsReady = true;
      case DBSY -> showsReady = false;
      case EWSR -> {}
      default -> writer.execute(instruction, address, data, followsEwsr);
    }
  }

  private void driveReady() {
    boolean drives = selected && showsReady && writer.isInAaiMode();
    // An undriven SO reads as busy, so absence shows only once the flash is ready.
    boolean hidden = drives && !writer.isBusy() && absent.strikes();
    readyOutput.set(drives && !hidden ? Drive.of(!writer.isBusy()) : Drive.RELEASED);
  }

  @Override
  public void exchange(State state) {
    state.part("cells", cells);
    state.part("writer", writer);
    selected = state.field("selected", selected);
    followsEwsr = state.field("followsEwsr", followsEwsr);
    showsReady = state.field("showsReady", showsReady);
    lingering = state.field("lingering", lingering);
    instruction = state.field("instruction", instruction);
    count = state.field("count", count);
    address = state.field("address", address);
    data = state.field("data", data);
  }
}
