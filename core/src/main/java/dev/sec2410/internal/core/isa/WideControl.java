package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

/** The 32-bit branches, hints, barriers and special-register moves (A5.3.4). */
final class WideControl {
  private WideControl() {}

  static InstructionBuilder decode(Encoding e) {
    if (e.isSet(12)) {
      return e.as(e.isSet(14) ? Op.BL : Op.B).imm(longOffset(e));
    }
    if (e.isSet(14)) {
      return e.undefined(); // BLX to the Arm state, which an M profile lacks.
    }
    if (e.bits(25, 23) != 0b111) {
      return e.as(Op.B).condition(e.bits(25, 22)).imm(conditionalOffset(e));
    }
    return switch (e.bits(26, 20)) {
      case 0b011_1000, 0b011_1001 ->
          specialRegister(e, Op.MSR, e.register(16))
              .rn(e.register(16))
              .shouldBeZero(0x0300)
              .unpredictableIf(e.bits(11, 10) != 0b10);
      case 0b011_1010 -> hint(e);
      case 0b011_1011 -> miscellaneous(e);
      case 0b011_1110, 0b011_1111 ->
          specialRegister(e, Op.MRS, e.register(8)).rd(e.register(8)).shouldBeOne(0x000F_0000);
      default -> e.undefined();
    };
  }

  private static int longOffset(Encoding e) {
    int sign = e.bit(26);
    int i1 = e.bit(13) ^ sign ^ 1;
    int i2 = e.bit(11) ^ sign ^ 1;
    return (-sign << 24) | (i1 << 23) | (i2 << 22) | (e.bits(25, 16) << 12) | (e.bits(10, 0) << 1);
  }

  private static int conditionalOffset(Encoding e) {
    return (-e.bit(26) << 20)
        | (e.bit(11) << 19)
        | (e.bit(13) << 18)
        | (e.bits(21, 16) << 12)
        | (e.bits(10, 0) << 1);
  }

  private static InstructionBuilder specialRegister(Encoding e, Op op, int coreRegister) {
    return e.as(op)
        .imm(e.bits(7, 0))
        .shouldBeZero(0x0010_2000)
        .unpredictableIf(coreRegister == SP || coreRegister == PC);
  }

  private static InstructionBuilder hint(Encoding e) {
    if (e.bits(10, 8) != 0) {
      return e.undefined(); // The other profiles' CPS.
    }
    InstructionBuilder hint =
        e.bits(7, 4) == 0b1111 ? e.as(Op.DBG).imm(e.bits(3, 0)) : e.as(Narrow.hint(e.bits(7, 0)));
    return hint.shouldBeOne(0x000F_0000).shouldBeZero(0x2800);
  }

  private static InstructionBuilder miscellaneous(Encoding e) {
    return switch (e.bits(7, 4)) {
      case 0b0010 -> control(e, Op.CLREX).shouldBeOne(0xF);
      case 0b0100 -> control(e, Op.DSB).imm(e.bits(3, 0));
      case 0b0101 -> control(e, Op.DMB).imm(e.bits(3, 0));
      case 0b0110 -> control(e, Op.ISB).imm(e.bits(3, 0));
      default -> e.undefined();
    };
  }

  private static InstructionBuilder control(Encoding e, Op op) {
    return e.as(op).shouldBeOne(0x000F_0F00).shouldBeZero(0x2000);
  }
}
