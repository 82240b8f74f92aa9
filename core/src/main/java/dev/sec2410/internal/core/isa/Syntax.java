package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import java.util.Locale;
import java.util.StringJoiner;

/** How assembly language spells operands. One that an instruction lacks is the empty string. */
final class Syntax {
  private static final String[] CONDITIONS = {
    "eq", "ne", "cs", "cc", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le", "al"
  };

  private Syntax() {}

  static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static String condition(int code) {
    return CONDITIONS[code];
  }

  static String register(int number) {
    return switch (number) {
      case NONE -> "";
      case SP -> "sp";
      case LR -> "lr";
      case PC -> "pc";
      default -> "r" + number;
    };
  }

  static String registerList(int registers) {
    StringJoiner list = new StringJoiner(", ", "{", "}");
    for (int left = registers; left != 0; left &= left - 1) {
      list.add(register(Integer.numberOfTrailingZeros(left)));
    }
    return list.toString();
  }

  static String shift(Instruction i) {
    if (i.shift() == Shift.RRX) {
      return "rrx";
    }
    return i.shiftAmount() == 0 ? "" : name(i.shift()) + " #" + i.shiftAmount();
  }

  static String memory(Instruction i) {
    String base = "[" + register(i.rn());
    if (i.rm() != NONE) {
      return base + ", " + register(i.rm()) + (i.shiftAmount() == 0 ? "" : ", " + shift(i)) + "]";
    }
    return switch (i.indexing()) {
      case OFFSET -> i.imm() == 0 ? base + "]" : base + ", #" + i.imm() + "]";
      case PRE_INDEXED -> base + ", #" + i.imm() + "]!";
      case POST_INDEXED -> base + "], #" + i.imm();
    };
  }

  /** B5.1.1. */
  static String specialRegister(int sysm) {
    return switch (sysm) {
      case 0 -> "APSR";
      case 1 -> "IAPSR";
      case 2 -> "EAPSR";
      case 3 -> "XPSR";
      case 5 -> "IPSR";
      case 6 -> "EPSR";
      case 7 -> "IEPSR";
      case 8 -> "MSP";
      case 9 -> "PSP";
      case 16 -> "PRIMASK";
      case 17 -> "BASEPRI";
      case 18 -> "BASEPRI_MAX";
      case 19 -> "FAULTMASK";
      case 20 -> "CONTROL";
      default -> "#" + sysm;
    };
  }
}
