package dev.sec2410.internal.core.dwarf;

import java.util.ArrayList;
import java.util.List;

/** Runs a unit's line number program (6.2). */
final class LineProgram {
  private static final int EXTENDED = 0;
  private static final int COPY = 1;
  private static final int ADVANCE_PC = 2;
  private static final int ADVANCE_LINE = 3;
  private static final int SET_FILE = 4;
  private static final int NEGATE_STMT = 6;
  private static final int CONST_ADD_PC = 8;
  private static final int FIXED_ADVANCE_PC = 9;
  private static final int END_SEQUENCE = 1;
  private static final int SET_ADDRESS = 2;

  private final Unit unit;
  private final Cursor in;
  private final int instructionLength;
  private final boolean defaultIsStatement;
  private final int lineBase;
  private final int lineRange;
  private final int opcodeBase;
  private final int[] operandCounts = new int[256];

  private final List<Sequence> sequences = new ArrayList<>();
  private final List<Sequence.Row> rows = new ArrayList<>();
  private boolean ordered;
  private long address;
  private long file;
  private long line;
  private boolean statement;

  /** Reads the header, and gives the unit its files. */
  LineProgram(Unit unit, long offset) {
    this.unit = unit;
    in = unit.sections.open(".debug_line", offset).takeUnit();
    int version = (int) in.fixed(2);
    if (version < 2 || version > 5) {
      throw in.damage("line table version " + version + " is unknown");
    }
    in.skip(version == 5 ? 2 : 0); // The sizes of an address and a segment.
    Cursor header = in.take(in.offset());
    instructionLength = header.u8();
    header.skip(version >= 4 ? 1 : 0); // Operations in an instruction, for VLIW.
    defaultIsStatement = header.u8() != 0;
    lineBase = (byte) header.u8();
    lineRange = header.u8();
    opcodeBase = header.u8();
    if (lineRange == 0 || opcodeBase == 0) {
      throw header.damage("its line range or opcode base is 0");
    }
    for (int opcode = 1; opcode < opcodeBase; opcode++) {
      operandCounts[opcode] = header.u8();
    }
    unit.files = FileTable.read(header, version, unit);
  }

  /** The sequences whose code is in the image. */
  List<Sequence> run() {
    begin();
    while (in.hasMore()) {
      int opcode = in.u8();
      if (opcode >= opcodeBase) {
        advance((opcode - opcodeBase) / lineRange);
        line += lineBase + (opcode - opcodeBase) % lineRange;
        addRow();
      } else {
        standard(opcode);
      }
    }
    return sequences;
  }

  private void begin() {
    rows.clear();
    ordered = true;
    address = 0;
    file = 1;
    line = 1;
    statement = defaultIsStatement;
  }

  private void standard(int opcode) {
    switch (opcode) {
      case EXTENDED -> extended(in.take(in.unsigned()));
      case COPY -> addRow();
      case ADVANCE_PC -> advance(in.unsigned());
      case ADVANCE_LINE -> line += in.signed();
      case SET_FILE -> file = in.unsigned();
      case NEGATE_STMT -> statement = !statement;
      case CONST_ADD_PC -> advance((255 - opcodeBase) / lineRange);
      case FIXED_ADVANCE_PC -> address += in.fixed(2);
      default -> {
        for (int i = 0; i < operandCounts[opcode]; i++) {
          in.unsigned();
        }
      }
    }
  }

  private void extended(Cursor operation) {
    int opcode = operation.hasMore() ? operation.u8() : 0;
    if (opcode == SET_ADDRESS) {
      address = operation.fixed(4);
    } else if (opcode == END_SEQUENCE) {
      endSequence();
    }
  }

  private void advance(long instructions) {
    address += instructions * instructionLength;
  }

  private void addRow() {
    in.keep(64);
    ordered &= rows.isEmpty() || rows.get(rows.size() - 1).address() <= address;
    rows.add(new Sequence.Row(address, unit.line(file, line), statement));
  }

  /** Addresses fall only where a linker has put a discarded part back at 0. */
  private void endSequence() {
    if (ordered
        && !rows.isEmpty()
        && rows.get(rows.size() - 1).address() <= address
        && unit.sections.isLive(rows.get(0).address(), address)) {
      in.keep(128);
      sequences.add(new Sequence(List.copyOf(rows), address));
    }
    begin();
  }
}
