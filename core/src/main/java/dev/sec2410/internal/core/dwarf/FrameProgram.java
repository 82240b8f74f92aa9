package dev.sec2410.internal.core.dwarf;

import dev.sec2410.internal.core.dwarf.FrameRule.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Runs the call frame instructions of one function in .debug_frame (6.4.2). */
final class FrameProgram {
  private static final int ADVANCE_LOC = 0x40;
  private static final int OFFSET = 0x80;
  private static final int RESTORE = 0xC0;
  private static final int NOP = 0x00;
  private static final int SET_LOC = 0x01;
  private static final int ADVANCE_LOC1 = 0x02;
  private static final int ADVANCE_LOC2 = 0x03;
  private static final int ADVANCE_LOC4 = 0x04;
  private static final int OFFSET_EXTENDED = 0x05;
  private static final int RESTORE_EXTENDED = 0x06;
  private static final int UNDEFINED = 0x07;
  private static final int SAME_VALUE = 0x08;
  private static final int REGISTER = 0x09;
  private static final int REMEMBER_STATE = 0x0A;
  private static final int RESTORE_STATE = 0x0B;
  private static final int DEF_CFA = 0x0C;
  private static final int DEF_CFA_REGISTER = 0x0D;
  private static final int DEF_CFA_OFFSET = 0x0E;
  private static final int DEF_CFA_EXPRESSION = 0x0F;
  private static final int EXPRESSION = 0x10;
  private static final int OFFSET_EXTENDED_SF = 0x11;
  private static final int DEF_CFA_SF = 0x12;
  private static final int DEF_CFA_OFFSET_SF = 0x13;
  private static final int VAL_OFFSET = 0x14;
  private static final int VAL_OFFSET_SF = 0x15;
  private static final int VAL_EXPRESSION = 0x16;
  private static final int GNU_ARGS_SIZE = 0x2E;
  private static final int BYTES_OF_A_RULE = 320;

  private final long codeAlignment;
  private final long dataAlignment;
  private final long end;
  private final List<Map.Entry<Range, FrameRule>> rows = new ArrayList<>();
  private final Deque<FrameRule> remembered = new ArrayDeque<>();
  private FrameRule initial = new FrameRule();
  private FrameRule rule = new FrameRule();
  private long address;

  /** Starts from the common entry at a cursor. */
  private FrameProgram(Cursor common, Range function) {
    address = function.start();
    end = function.end();
    if (!isCommon(common.offset(), common)) {
      throw common.damage("a function refers to this as its common entry, and it is none");
    }
    int version = common.u8();
    // Arm's compiler marks its own with "armcc+", which changes nothing.
    String augmentation = common.text();
    if (version < 1 || version > 4 || !(augmentation.isEmpty() || augmentation.equals("armcc+"))) {
      throw common.damage("its version or augmentation is unknown");
    }
    common.skip(version == 4 ? 2 : 0); // The sizes of an address and a segment.
    codeAlignment = common.unsigned();
    dataAlignment = common.signed();
    rule.returnRegister = register(version == 1 ? common.u8() : common.unsigned());
    if (rule.returnRegister < 0) {
      throw common.damage("the return address is in no register of the core");
    }
  }

  /** The rules of the function whose entry a cursor spans; none if it is common or discarded. */
  static List<Map.Entry<Range, FrameRule>> read(Sections sections, Cursor entry) {
    if (!entry.hasMore()) {
      return List.of();
    }
    long commonOffset = entry.offset();
    if (isCommon(commonOffset, entry)) {
      return List.of();
    }
    long start = entry.fixed(4) & ~1;
    Range function = new Range(start, start + entry.fixed(4));
    if (!sections.isLive(function.start(), function.end())) {
      return List.of();
    }
    Cursor common = sections.open(".debug_frame", commonOffset).takeUnit();
    FrameProgram program = new FrameProgram(common, function);
    program.run(common);
    program.initial = program.rule.copy();
    program.run(entry);
    program.moveTo(function.end(), entry);
    return program.rows;
  }

  private static boolean isCommon(long id, Cursor in) {
    return id == (in.offsetSize() == 4 ? 0xFFFF_FFFFL : -1);
  }

  private static int register(long number) {
    return number >= 0 && number < FrameRule.REGISTERS ? (int) number : -1;
  }

  private void run(Cursor in) {
    while (in.hasMore()) {
      int opcode = in.u8();
      int operand = opcode & 0x3F;
      switch (opcode & 0xC0) {
        case ADVANCE_LOC -> advance(operand, in);
        case OFFSET -> rule.set(operand, Kind.SAVED, in.unsigned() * dataAlignment);
        case RESTORE -> restore(operand);
        default -> extended(opcode, in);
      }
    }
  }

  private void extended(int opcode, Cursor in) {
    switch (opcode) {
      case NOP -> {}
      case SET_LOC -> moveTo(in.fixed(4), in);
      case ADVANCE_LOC1 -> advance(in.u8(), in);
      case ADVANCE_LOC2 -> advance(in.fixed(2), in);
      case ADVANCE_LOC4 -> advance(in.fixed(4), in);
      case OFFSET_EXTENDED -> rule.set(in.unsigned(), Kind.SAVED, in.unsigned() * dataAlignment);
      case OFFSET_EXTENDED_SF -> rule.set(in.unsigned(), Kind.SAVED, in.signed() * dataAlignment);
      case VAL_OFFSET -> rule.set(in.unsigned(), Kind.VALUE, in.unsigned() * dataAlignment);
      case VAL_OFFSET_SF -> rule.set(in.unsigned(), Kind.VALUE, in.signed() * dataAlignment);
      case RESTORE_EXTENDED -> restore(in.unsigned());
      case UNDEFINED -> rule.set(in.unsigned(), Kind.UNDEFINED, 0);
      case SAME_VALUE -> rule.set(in.unsigned(), Kind.UNCHANGED, 0);
      case REGISTER -> rule.set(in.unsigned(), Kind.IN_REGISTER, register(in.unsigned()));
      case REMEMBER_STATE -> {
        in.keep(BYTES_OF_A_RULE);
        remembered.push(rule.copy());
      }
      case RESTORE_STATE -> {
        if (remembered.isEmpty()) {
          throw in.damage("it restores a state that it has not remembered");
        }
        rule = remembered.pop();
      }
      case DEF_CFA -> defineFrame(in.unsigned(), in.unsigned());
      case DEF_CFA_SF -> defineFrame(in.unsigned(), in.signed() * dataAlignment);
      case DEF_CFA_REGISTER -> defineFrame(in.unsigned(), rule.offset);
      case DEF_CFA_OFFSET -> defineFrame(rule.base, in.unsigned());
      case DEF_CFA_OFFSET_SF -> defineFrame(rule.base, in.signed() * dataAlignment);
      case DEF_CFA_EXPRESSION -> {
        defineFrame(-1, 0);
        in.skip(in.unsigned());
      }
      case EXPRESSION, VAL_EXPRESSION -> {
        rule.set(in.unsigned(), Kind.EXPRESSION, 0);
        in.skip(in.unsigned());
      }
      case GNU_ARGS_SIZE -> in.unsigned();
      default -> throw in.damage("call frame instruction " + opcode + " is unknown");
    }
  }

  private void defineFrame(long base, long offset) {
    rule.base = register(base);
    rule.offset = (int) offset;
  }

  private void restore(long number) {
    int register = register(number);
    if (register >= 0) {
      rule.set(register, initial.kind(register), initial.operand(register));
    }
  }

  private void advance(long delta, Cursor in) {
    moveTo(address + delta * codeAlignment, in);
  }

  private void moveTo(long next, Cursor in) {
    if (next < address || next > end) {
      throw in.damage("a rule lies outside its function");
    } else if (next > address) {
      in.keep(BYTES_OF_A_RULE);
      rows.add(Map.entry(new Range(address, next), rule.copy()));
      address = next;
    }
  }
}
