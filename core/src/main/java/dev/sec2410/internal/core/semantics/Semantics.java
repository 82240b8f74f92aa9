package dev.sec2410.internal.core.semantics;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.isa.FlagUpdate;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.isa.Shift;

/**
 * What the instructions that access no memory do to the registers and the flags (ARMv7-M A7.7). PC,
 * ITSTATE and time are the caller's. Each instruction reads all that it needs before it writes.
 */
public final class Semantics {
  private final Datapath d;
  private final Flags flags;
  private final Shifter shifter;

  public Semantics(Datapath datapath) {
    d = datapath;
    flags = new Flags(datapath);
    shifter = new Shifter(datapath, flags);
  }

  /** The truth of an instruction's condition: that of its IT block, or a branch's own. */
  public int condition(Instruction i, int itState) {
    if (itState != 0) {
      return flags.holds(itState >> 4);
    }
    return switch (i.op()) {
      case B -> flags.holds(i.condition());
      case CBZ -> d.isZero(d.read(i.rn()));
      case CBNZ -> d.not(d.isZero(d.read(i.rn())));
      default -> d.constant(1);
    };
  }

  /** Where a branch leads, with the new Thumb bit. It must come before {@link #execute}. */
  public int target(Instruction i, int pc) {
    return switch (i.op()) {
      case BX, BLX -> register(i.rm(), pc);
      case MOV -> d.or(register(i.rm(), pc), d.constant(1));
      case ADD -> d.or(d.add(register(i.rn(), pc), register(i.rm(), pc)), d.constant(1));
      case ISB -> d.constant((pc + i.size()) | 1);
      default -> d.constant((pc + 4 + i.imm()) | 1);
    };
  }

  /** Executes an instruction at an address, whose condition holds. */
  public void execute(Instruction i, int pc, int itState) {
    if (i.rd() == PC) {
      return;
    }
    boolean setsFlags =
        i.flagUpdate() == FlagUpdate.ALWAYS
            || (i.flagUpdate() == FlagUpdate.OUTSIDE_IT && itState == 0);
    switch (i.op()) {
      case AND, BIC, ORR, ORN, EOR, MOV, MVN, TST, TEQ -> logic(i, pc, setsFlags);
      case ADD, CMN -> add(i, register(i.rn(), pc), operand(i, pc), setsFlags);
      case SUB, CMP -> subtract(i, d.read(i.rn()), operand(i, pc), setsFlags);
      case RSB -> subtract(i, operand(i, pc), d.read(i.rn()), setsFlags);
      case ADC -> addWithCarry(i, operand(i, pc), setsFlags);
      case SBC -> addWithCarry(i, d.inverted(operand(i, pc)), setsFlags);
      case LSL -> shift(i, Shift.LSL, setsFlags);
      case LSR -> shift(i, Shift.LSR, setsFlags);
      case ASR -> shift(i, Shift.ASR, setsFlags);
      case ROR -> shift(i, Shift.ROR, setsFlags);
      case MUL -> setResult(i, ofOperands(Operator.MULTIPLY, i), setsFlags);
      case UMULL, UMLAL -> multiplyLong(i, Operator.HIGH_PRODUCT);
      case SMULL, SMLAL -> multiplyLong(i, Operator.HIGH_PRODUCT_SIGNED);
      case SSAT -> saturate(i, -1 << (i.imm() - 1), ~(-1 << (i.imm() - 1)));
      case USAT -> saturate(i, 0, ~(-1 << i.imm()));
      case BL, BLX -> d.write(LR, d.constant((pc + i.size()) | 1));
      case B, BX, CBZ, CBNZ, IT, NOP, DBG, PLD, PLI, DMB, DSB, ISB -> {}
      default -> set(i.rd(), resultWithoutFlags(i, pc));
    }
  }

  private int resultWithoutFlags(Instruction i, int pc) {
    int low = i.shiftAmount();
    return switch (i.op()) {
      case ADR -> d.constant(((pc + 4) & ~3) + i.imm());
      case MOVT -> d.or(d.masked(d.read(i.rd()), 0xFFFF), d.constant(i.imm() << 16));
      case MLA -> d.add(d.read(i.ra()), ofOperands(Operator.MULTIPLY, i));
      case MLS -> d.subtract(d.read(i.ra()), ofOperands(Operator.MULTIPLY, i));
      case UDIV -> ofOperands(Operator.DIVIDE, i);
      case SDIV -> ofOperands(Operator.DIVIDE_SIGNED, i);
      case UBFX -> d.masked(d.shiftRight(d.read(i.rn()), low), fieldMask(i) >>> low);
      case SBFX -> signedField(d.read(i.rn()), low, i.imm());
      case BFC -> d.masked(d.read(i.rd()), ~fieldMask(i));
      case BFI ->
          d.or(
              d.masked(d.read(i.rd()), ~fieldMask(i)),
              d.masked(d.shiftLeft(d.read(i.rn()), low), fieldMask(i)));
      case UXTB -> d.masked(operand(i, pc), 0xFF);
      case UXTH -> d.masked(operand(i, pc), 0xFFFF);
      case SXTB -> signedField(operand(i, pc), 0, 8);
      case SXTH -> signedField(operand(i, pc), 0, 16);
      case CLZ -> ofRm(Operator.LEADING_ZEROS, i);
      case RBIT -> ofRm(Operator.REVERSE_BITS, i);
      case REV -> ofRm(Operator.REVERSE_BYTES, i);
      case REV16 -> shifter.byConstant(ofRm(Operator.REVERSE_BYTES, i), Shift.ROR, 16);
      case REVSH -> d.shiftRightSigned(ofRm(Operator.REVERSE_BYTES, i), 16);
      default -> throw new IllegalArgumentException("only the core executes " + i.op());
    };
  }

  private void logic(Instruction i, int pc, boolean setsFlags) {
    int operand = operand(i, pc);
    int result =
        switch (i.op()) {
          case AND, TST -> d.and(d.read(i.rn()), operand);
          case BIC -> d.and(d.read(i.rn()), d.inverted(operand));
          case ORR -> d.or(d.read(i.rn()), operand);
          case ORN -> d.or(d.read(i.rn()), d.inverted(operand));
          case EOR, TEQ -> d.xor(d.read(i.rn()), operand);
          case MVN -> d.inverted(operand);
          default -> operand;
        };
    if (setsFlags && i.rotatedImmediate()) {
      flags.setCarry(d.constant(i.imm() >>> 31));
    } else if (setsFlags && i.shiftAmount() != 0) {
      flags.setCarry(shifter.carryByConstant(d.read(i.rm()), i.shift(), i.shiftAmount()));
    }
    setResult(i, result, setsFlags);
  }

  private void add(Instruction i, int a, int b, boolean setsFlags) {
    int sum = d.add(a, b);
    if (setsFlags) {
      flags.setSum(sum, b);
    }
    setSumOrDifference(i, sum);
  }

  private void subtract(Instruction i, int a, int b, boolean setsFlags) {
    int difference = d.subtract(a, b);
    if (setsFlags) {
      flags.setDifference(difference, a, b);
    }
    setSumOrDifference(i, difference);
  }

  private void setSumOrDifference(Instruction i, int result) {
    boolean movesStackByWords = i.rd() == SP && i.rn() == SP && i.rm() == NONE && i.imm() % 4 == 0;
    if (movesStackByWords) {
      d.write(SP, result);
    } else {
      setResult(i, result, false);
    }
  }

  private void addWithCarry(Instruction i, int b, boolean setsFlags) {
    int a = d.read(i.rn());
    int partial = d.add(a, b);
    int sum = d.add(partial, flags.carry());
    if (setsFlags) {
      flags.setCarry(
          d.or(d.apply(Operator.BELOW, partial, b), d.apply(Operator.BELOW, sum, partial)));
      flags.setOverflow(d.shiftRight(d.and(d.xor(a, sum), d.xor(b, sum)), 31));
    }
    setResult(i, sum, setsFlags);
  }

  private void shift(Instruction i, Shift shift, boolean setsFlags) {
    int word = d.read(i.rn());
    int bits = d.masked(d.read(i.rm()), 0xFF);
    if (setsFlags) {
      flags.setCarry(shifter.carryByWord(word, shift, bits));
    }
    setResult(i, shifter.byWord(word, shift, bits), setsFlags);
  }

  private void multiplyLong(Instruction i, Operator highProduct) {
    int low = ofOperands(Operator.MULTIPLY, i);
    int high = ofOperands(highProduct, i);
    if (i.op() == Op.UMLAL || i.op() == Op.SMLAL) {
      int sum = d.add(low, d.read(i.rd()));
      high = d.add(d.add(high, d.read(i.rd2())), d.apply(Operator.BELOW, sum, low));
      low = sum;
    }
    set(i.rd(), low);
    set(i.rd2(), high);
  }

  private void saturate(Instruction i, int least, int most) {
    int word = shifter.byConstant(d.read(i.rn()), i.shift(), i.shiftAmount());
    int raised = d.apply(Operator.GREATEST, word, d.constant(least));
    int result = d.apply(Operator.LEAST, raised, d.constant(most));
    flags.saturateIf(d.not(d.apply(Operator.EQUAL, result, word)));
    set(i.rd(), result);
  }

  private static int fieldMask(Instruction i) {
    return (-1 >>> (32 - i.imm())) << i.shiftAmount();
  }

  private int signedField(int word, int lowestBit, int width) {
    return d.shiftRightSigned(d.shiftLeft(word, 32 - lowestBit - width), 32 - width);
  }

  private int ofOperands(Operator operator, Instruction i) {
    return d.apply(operator, d.read(i.rn()), d.read(i.rm()));
  }

  private int ofRm(Operator operator, Instruction i) {
    return d.apply(operator, d.read(i.rm()), d.constant(0));
  }

  private int operand(Instruction i, int pc) {
    return i.rm() == NONE
        ? d.constant(i.imm())
        : shifter.byConstant(register(i.rm(), pc), i.shift(), i.shiftAmount());
  }

  private int register(int number, int pc) {
    return number == PC ? d.constant(pc + 4) : d.read(number);
  }

  private void setResult(Instruction i, int result, boolean setsFlags) {
    if (setsFlags) {
      flags.setResult(result);
    }
    if (i.rd() != NONE) {
      set(i.rd(), result);
    }
  }

  /** SP has no bits 1:0. */
  private void set(int register, int word) {
    d.write(register, register == SP ? d.masked(word, ~3) : word);
  }
}
