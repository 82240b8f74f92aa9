package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.ALWAYS;
import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

/** The 16-bit encodings (A5.2). */
final class Narrow {
  private static final Op[] DATA_PROCESSING = {
    Op.AND, Op.EOR, Op.LSL, Op.LSR, Op.ASR, Op.ADC, Op.SBC, Op.ROR,
    Op.TST, Op.RSB, Op.CMP, Op.CMN, Op.ORR, Op.MUL, Op.BIC, Op.MVN
  };
  private static final Op[] REGISTER_OFFSET = {
    Op.STR, Op.STRH, Op.STRB, Op.LDRSB, Op.LDR, Op.LDRH, Op.LDRB, Op.LDRSH
  };
  private static final Op[] EXTENSIONS = {Op.SXTH, Op.SXTB, Op.UXTH, Op.UXTB};

  private Narrow() {}

  static InstructionBuilder decode(Encoding e) {
    boolean load = e.isSet(11);
    return switch (e.bits(15, 12)) {
      case 0b0000, 0b0001 -> e.bits(12, 11) == 0b11 ? addOrSubtract(e) : shiftByConstant(e);
      case 0b0010, 0b0011 -> byteImmediate(e);
      case 0b0100 -> {
        if (load) {
          yield wordOffset(e, Op.LDR).rn(PC);
        }
        yield e.isSet(10) ? specialData(e) : dataProcessing(e);
      }
      case 0b0101 -> lowRdAndRn(e, REGISTER_OFFSET[e.bits(11, 9)]).rm(e.lowRegister(6));
      case 0b0110 -> lowRdAndRn(e, load ? Op.LDR : Op.STR).imm(e.bits(10, 6) * 4);
      case 0b0111 -> lowRdAndRn(e, load ? Op.LDRB : Op.STRB).imm(e.bits(10, 6));
      case 0b1000 -> lowRdAndRn(e, load ? Op.LDRH : Op.STRH).imm(e.bits(10, 6) * 2);
      case 0b1001 -> wordOffset(e, load ? Op.LDR : Op.STR).rn(SP);
      case 0b1010 -> e.isSet(11) ? wordOffset(e, Op.ADD).rn(SP) : wordOffset(e, Op.ADR);
      case 0b1011 -> miscellaneous(e);
      case 0b1100 -> multiple(e);
      case 0b1101 -> conditionalBranch(e);
      default -> e.as(Op.B).imm(e.signedBits(10, 0) * 2);
    };
  }

  private static InstructionBuilder lowRdAndRn(Encoding e, Op op) {
    return e.as(op).rd(e.lowRegister(0)).rn(e.lowRegister(3));
  }

  private static InstructionBuilder lowRdAndRm(Encoding e, Op op) {
    return e.as(op).rd(e.lowRegister(0)).rm(e.lowRegister(3));
  }

  private static InstructionBuilder wordOffset(Encoding e, Op op) {
    return e.as(op).rd(e.lowRegister(8)).imm(e.bits(7, 0) * 4);
  }

  /** A5.2.1. */
  private static InstructionBuilder shiftByConstant(Encoding e) {
    return lowRdAndRm(e, Op.MOV).encodedShift(e.bits(12, 11), e.bits(10, 6)).setsFlagsOutsideIt();
  }

  /** A5.2.1. */
  private static InstructionBuilder addOrSubtract(Encoding e) {
    InstructionBuilder sum = lowRdAndRn(e, e.isSet(9) ? Op.SUB : Op.ADD).setsFlagsOutsideIt();
    return e.isSet(10) ? sum.imm(e.bits(8, 6)) : sum.rm(e.lowRegister(6));
  }

  /** A5.2.1. */
  private static InstructionBuilder byteImmediate(Encoding e) {
    int rdn = e.lowRegister(8);
    int imm = e.bits(7, 0);
    return switch (e.bits(12, 11)) {
      case 0b00 -> e.as(Op.MOV).rd(rdn).imm(imm).setsFlagsOutsideIt();
      case 0b01 -> e.as(Op.CMP).rn(rdn).imm(imm).setsFlags(true);
      case 0b10 -> e.as(Op.ADD).rd(rdn).rn(rdn).imm(imm).setsFlagsOutsideIt();
      default -> e.as(Op.SUB).rd(rdn).rn(rdn).imm(imm).setsFlagsOutsideIt();
    };
  }

  /** A5.2.2. */
  private static InstructionBuilder dataProcessing(Encoding e) {
    Op op = DATA_PROCESSING[e.bits(9, 6)];
    int rdn = e.lowRegister(0);
    return switch (op) {
      case TST, CMP, CMN -> e.as(op).rn(rdn).rm(e.lowRegister(3)).setsFlags(true);
      case RSB -> lowRdAndRn(e, op).setsFlagsOutsideIt();
      case MUL -> lowRdAndRn(e, op).rm(rdn).setsFlagsOutsideIt();
      case MVN -> lowRdAndRm(e, op).setsFlagsOutsideIt();
      default -> lowRdAndRm(e, op).rn(rdn).setsFlagsOutsideIt();
    };
  }

  /** A5.2.3. */
  private static InstructionBuilder specialData(Encoding e) {
    int rdn = (e.bit(7) << 3) | e.lowRegister(0);
    int rm = e.register(3);
    return switch (e.bits(9, 8)) {
      case 0b00 ->
          rm == SP
              ? e.as(Op.ADD).rd(rdn).rn(SP).rm(rdn)
              : e.as(Op.ADD).rd(rdn).rn(rdn).rm(rm).unpredictableIf(rdn == PC && rm == PC);
      case 0b01 -> e.as(Op.CMP).rn(rdn).rm(rm).setsFlags(true).withoutPc();
      case 0b10 -> e.as(Op.MOV).rd(rdn).rm(rm);
      default -> branchAndExchange(e);
    };
  }

  private static InstructionBuilder branchAndExchange(Encoding e) {
    if (e.bits(2, 0) == 0b100) {
      return e.undefined(); // ARMv8-M's BXNS and BLXNS.
    }
    int rm = e.register(3);
    return (e.isSet(7) ? e.as(Op.BLX).rm(rm).withoutPc() : e.as(Op.BX).rm(rm)).shouldBeZero(0b111);
  }

  /** A5.2.5. */
  private static InstructionBuilder miscellaneous(Encoding e) {
    return switch (e.bits(11, 8)) {
      case 0b0000 -> e.as(e.isSet(7) ? Op.SUB : Op.ADD).rd(SP).rn(SP).imm(e.bits(6, 0) * 4);
      case 0b0001, 0b0011, 0b1001, 0b1011 ->
          e.as(e.isSet(11) ? Op.CBNZ : Op.CBZ)
              .rn(e.lowRegister(0))
              .imm((e.bit(9) << 6) | (e.bits(7, 3) << 1));
      case 0b0010 -> lowRdAndRm(e, EXTENSIONS[e.bits(7, 6)]);
      case 0b0100, 0b0101 -> push(e, (e.bit(8) << LR) | e.bits(7, 0));
      case 0b0110 -> e.bits(7, 5) == 0b011 ? changeProcessorState(e) : e.undefined();
      case 0b1010 -> reverse(e);
      case 0b1100, 0b1101 -> pop(e, (e.bit(8) << PC) | e.bits(7, 0));
      case 0b1110 -> e.as(Op.BKPT).imm(e.bits(7, 0));
      case 0b1111 -> e.bits(3, 0) == 0 ? e.as(hint(e.bits(7, 4))) : ifThen(e);
      default -> e.undefined();
    };
  }

  private static InstructionBuilder push(Encoding e, int list) {
    return e.as(Op.STM).rn(SP).decrementBefore(list, true).unpredictableIf(list == 0);
  }

  private static InstructionBuilder pop(Encoding e, int list) {
    return e.as(Op.LDM).rn(SP).incrementAfter(list, true).unpredictableIf(list == 0);
  }

  private static InstructionBuilder changeProcessorState(Encoding e) {
    int masks = e.bits(1, 0);
    return e.as(e.isSet(4) ? Op.CPSID : Op.CPSIE)
        .imm(masks)
        .shouldBeZero(0b1100)
        .unpredictableIf(masks == 0);
  }

  private static InstructionBuilder reverse(Encoding e) {
    return switch (e.bits(7, 6)) {
      case 0b00 -> lowRdAndRm(e, Op.REV);
      case 0b01 -> lowRdAndRm(e, Op.REV16);
      case 0b11 -> lowRdAndRm(e, Op.REVSH);
      default -> e.undefined();
    };
  }

  /** The hint with this number, which is the same in both widths. */
  static Op hint(int number) {
    return switch (number) {
      case 1 -> Op.YIELD;
      case 2 -> Op.WFE;
      case 3 -> Op.WFI;
      case 4 -> Op.SEV;
      default -> Op.NOP;
    };
  }

  private static InstructionBuilder ifThen(Encoding e) {
    int condition = e.bits(7, 4);
    boolean alwaysWithElse = condition == ALWAYS && Integer.bitCount(e.bits(3, 0)) != 1;
    return e.as(Op.IT).imm(e.bits(7, 0)).unpredictableIf(condition == 0b1111 || alwaysWithElse);
  }

  private static InstructionBuilder multiple(Encoding e) {
    boolean load = e.isSet(11);
    int rn = e.lowRegister(8);
    int list = e.bits(7, 0);
    boolean loadsBase = load && e.isSet(rn);
    return e.as(load ? Op.LDM : Op.STM)
        .rn(rn)
        .incrementAfter(list, !loadsBase)
        .unpredictableIf(list == 0);
  }

  /** A5.2.6. */
  private static InstructionBuilder conditionalBranch(Encoding e) {
    return switch (e.bits(11, 8)) {
      case 0b1110 -> e.undefined();
      case 0b1111 -> e.as(Op.SVC).imm(e.bits(7, 0));
      default -> e.as(Op.B).condition(e.bits(11, 8)).imm(e.signedBits(7, 0) * 2);
    };
  }
}
