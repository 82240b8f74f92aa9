package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

/** The 32-bit loads, stores, memory hints and table branches. */
final class WideLoadStore {
  /** ARMv8-M's SG, which it carved out of LDRD. */
  private static final int SECURE_GATEWAY = 0xE97F_E97F;

  private WideLoadStore() {}

  /** A5.3.5. */
  static InstructionBuilder multiple(Encoding e) {
    boolean decrement = e.isSet(24);
    if (decrement == e.isSet(23)) {
      return e.undefined(); // The other profiles' SRS and RFE.
    }
    boolean load = e.isSet(20);
    boolean writeBack = e.isSet(21);
    int rn = e.register(16);
    int list = e.bits(15, 0);
    InstructionBuilder transfer =
        e.as(load ? Op.LDM : Op.STM)
            .rn(rn)
            .withoutPc()
            .unpredictableIf(Integer.bitCount(list) < 2 || e.isSet(SP))
            .unpredictableIf(e.isSet(PC) && (!load || e.isSet(LR)))
            .unpredictableIf(writeBack && e.isSet(rn));
    return decrement
        ? transfer.decrementBefore(list, writeBack)
        : transfer.incrementAfter(list, writeBack);
  }

  /** A5.3.6. */
  static InstructionBuilder dualOrExclusive(Encoding e) {
    if (e.isSet(24) || e.isSet(21)) {
      return e.value() == SECURE_GATEWAY ? e.undefined() : dual(e);
    }
    boolean load = e.isSet(20);
    if (!e.isSet(23)) {
      return exclusiveWord(e, load);
    }
    return switch (e.bits(7, 4)) {
      case 0b0000 -> load ? tableBranch(e, Op.TBB) : e.undefined();
      case 0b0001 -> load ? tableBranch(e, Op.TBH).shift(Shift.LSL, 1) : e.undefined();
      case 0b0100 -> exclusivePart(e, load, load ? Op.LDREXB : Op.STREXB);
      case 0b0101 -> exclusivePart(e, load, load ? Op.LDREXH : Op.STREXH);
      default -> e.undefined();
    };
  }

  private static InstructionBuilder dual(Encoding e) {
    boolean load = e.isSet(20);
    boolean writeBack = e.isSet(21);
    int rn = e.register(16);
    int rt = e.register(12);
    int rt2 = e.register(8);
    return e.as(load ? Op.LDRD : Op.STRD)
        .rd(rt)
        .rd2(rt2)
        .rn(rn)
        .offset(e.bits(7, 0) * 4, e.isSet(24), e.isSet(23), writeBack)
        .unpredictableIf(isSpOrPc(rt) || isSpOrPc(rt2) || (load && rt == rt2))
        .unpredictableIf(writeBack && (rn == rt || rn == rt2))
        .unpredictableIf(rn == PC && (writeBack || !load));
  }

  private static InstructionBuilder exclusiveWord(Encoding e, boolean load) {
    int offset = e.bits(7, 0) * 4;
    if (load) {
      return exclusive(e, Op.LDREX).imm(offset).shouldBeOne(0x0F00);
    }
    if (e.register(12) == PC && e.bits(5, 0) == 0) {
      return e.undefined(); // ARMv8-M's TT.
    }
    return storeExclusive(e, Op.STREX, e.register(8)).imm(offset);
  }

  private static InstructionBuilder exclusivePart(Encoding e, boolean load, Op op) {
    return load
        ? exclusive(e, op).shouldBeOne(0x0F0F)
        : storeExclusive(e, op, e.register(0)).shouldBeOne(0x0F00);
  }

  private static InstructionBuilder storeExclusive(Encoding e, Op op, int status) {
    return exclusive(e, op)
        .rd2(status)
        .unpredictableIf(isSpOrPc(status) || status == e.register(16) || status == e.register(12));
  }

  private static InstructionBuilder exclusive(Encoding e, Op op) {
    int rt = e.register(12);
    return e.as(op).rd(rt).rn(e.register(16)).withoutPc().unpredictableIf(rt == SP);
  }

  private static InstructionBuilder tableBranch(Encoding e, Op op) {
    int rn = e.register(16);
    int rm = e.register(0);
    return e.as(op)
        .rn(rn)
        .rm(rm)
        .shouldBeOne(0xF000)
        .shouldBeZero(0x0F00)
        .unpredictableIf(rn == SP || isSpOrPc(rm));
  }

  /** A5.3.7 to A5.3.10. */
  static InstructionBuilder single(Encoding e) {
    Op op = singleOperation(e);
    boolean literal = e.register(16) == PC;
    Addressing addressing = Addressing.of(e);
    if (op == Op.UNDEFINED || addressing == Addressing.UNALLOCATED || (literal && !e.isSet(20))) {
      return e.undefined();
    }
    int rt = e.register(12);
    if (rt != PC || (op == Op.LDR && addressing != Addressing.UNPRIVILEGED)) {
      return address(e, op, addressing)
          .rd(rt)
          .unpredictableIf(addressing == Addressing.WRITE_BACK && rt == e.register(16));
    }
    if (addressing == Addressing.WRITE_BACK || addressing == Addressing.UNPRIVILEGED) {
      return e.as(Op.UNPREDICTABLE);
    }
    // A byte or halfword load into the PC is a memory hint.
    return switch (op) {
      case LDRB -> address(e, Op.PLD, addressing);
      case LDRSB -> address(e, Op.PLI, addressing);
      case LDRH -> e.as(Op.NOP).unpredictableIf(literal); // That is PLD with its (0) bit set.
      case LDRSH -> e.as(Op.NOP);
      default -> e.as(Op.UNPREDICTABLE);
    };
  }

  private static Op singleOperation(Encoding e) {
    // Signed, size, load.
    return switch ((e.bit(24) << 3) | e.bits(22, 20)) {
      case 0b0_00_0 -> Op.STRB;
      case 0b0_00_1 -> Op.LDRB;
      case 0b0_01_0 -> Op.STRH;
      case 0b0_01_1 -> Op.LDRH;
      case 0b0_10_0 -> Op.STR;
      case 0b0_10_1 -> Op.LDR;
      case 0b1_00_1 -> Op.LDRSB;
      case 0b1_01_1 -> Op.LDRSH;
      default -> Op.UNDEFINED;
    };
  }

  private static InstructionBuilder address(Encoding e, Op op, Addressing addressing) {
    InstructionBuilder access = e.as(op).rn(e.register(16));
    int rm = e.register(0);
    return switch (addressing) {
      case LONG_OFFSET -> access.imm(e.isSet(23) ? e.bits(11, 0) : -e.bits(11, 0));
      case REGISTER -> access.rm(rm).shift(Shift.LSL, e.bits(5, 4)).unpredictableIf(rm == PC);
      default ->
          access
              .offset(e.bits(7, 0), e.isSet(10), e.isSet(9), e.isSet(8))
              .unprivileged(addressing == Addressing.UNPRIVILEGED);
    };
  }

  private static boolean isSpOrPc(int register) {
    return register == SP || register == PC;
  }

  /** The rows that the tables of single loads and stores share. */
  private enum Addressing {
    LONG_OFFSET,
    NEGATIVE_OFFSET,
    WRITE_BACK,
    UNPRIVILEGED,
    REGISTER,
    UNALLOCATED;

    static Addressing of(Encoding e) {
      if (e.isSet(23) || e.register(16) == PC) {
        return LONG_OFFSET;
      }
      return switch (e.bits(11, 8)) {
        case 0b0000 -> e.bits(7, 6) == 0 ? REGISTER : UNALLOCATED;
        case 0b1001, 0b1011, 0b1101, 0b1111 -> WRITE_BACK;
        case 0b1100 -> NEGATIVE_OFFSET;
        case 0b1110 -> UNPRIVILEGED;
        default -> UNALLOCATED;
      };
    }
  }
}
