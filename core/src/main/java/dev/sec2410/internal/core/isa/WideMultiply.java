package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.PC;

/** The 32-bit multiplications and divisions (A5.3.16 and A5.3.17). */
final class WideMultiply {
  private WideMultiply() {}

  static InstructionBuilder decode(Encoding e) {
    int ra = e.register(12);
    return switch ((e.bits(23, 20) << 4) | e.bits(7, 4)) {
      case 0b0000_0000 -> ra == PC ? word(e, Op.MUL) : word(e, Op.MLA).ra(ra);
      case 0b0000_0001 -> word(e, Op.MLS).ra(ra).withoutPc();
      case 0b1000_0000 -> doubleword(e, Op.SMULL);
      case 0b1001_1111 -> word(e, Op.SDIV).shouldBeOne(0xF000);
      case 0b1010_0000 -> doubleword(e, Op.UMULL);
      case 0b1011_1111 -> word(e, Op.UDIV).shouldBeOne(0xF000);
      case 0b1100_0000 -> doubleword(e, Op.SMLAL);
      case 0b1110_0000 -> doubleword(e, Op.UMLAL);
      default -> e.undefined();
    };
  }

  private static InstructionBuilder word(Encoding e, Op op) {
    return e.as(op).rd(e.register(8)).rn(e.register(16)).rm(e.register(0)).withoutPc();
  }

  private static InstructionBuilder doubleword(Encoding e, Op op) {
    int low = e.register(12);
    int high = e.register(8);
    return e.as(op)
        .rd(low)
        .rd2(high)
        .rn(e.register(16))
        .rm(e.register(0))
        .withoutPc()
        .unpredictableIf(low == high);
  }
}
