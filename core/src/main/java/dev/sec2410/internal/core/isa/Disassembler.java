package dev.sec2410.internal.core.isa;

import static dev.sec2410.internal.core.isa.Instruction.ALWAYS;
import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/**
 * Writes instructions in Arm's unified syntax, spelt much as GNU objdump does. An instruction reads
 * as it would outside an IT block.
 */
public final class Disassembler {
  /** The operations whose 32-bit encodings are marked with ".w". */
  private static final Set<Op> MARKED_WIDE =
      EnumSet.of(
          Op.AND, Op.BIC, Op.ORR, Op.EOR, Op.ADD, Op.ADC, Op.SUB, Op.SBC, Op.MOV, Op.MVN, Op.TST,
          Op.CMP, Op.CMN, Op.LSL, Op.LSR, Op.ASR, Op.ROR, Op.ADR, Op.MUL, Op.SXTB, Op.SXTH, Op.UXTB,
          Op.UXTH, Op.REV, Op.REV16, Op.REVSH, Op.LDR, Op.LDRB, Op.LDRH, Op.LDRSB, Op.LDRSH, Op.STR,
          Op.STRB, Op.STRH, Op.LDM, Op.STM, Op.B, Op.NOP, Op.YIELD, Op.WFE, Op.WFI, Op.SEV);

  private Disassembler() {}

  /** The text of the instruction at this address, such as "ldr r0, [r1, #4]" or "bl 0x20c4". */
  public static String format(Instruction i, int address) {
    String name = mnemonic(i);
    String rd = Syntax.register(i.rd());
    String rd2 = Syntax.register(i.rd2());
    String rn = Syntax.register(i.rn());
    String rm = Syntax.register(i.rm());
    int pc = address + 4;
    return switch (i.op()) {
      case AND, BIC, ORR, ORN, EOR, ADD, ADC, SUB, SBC, RSB -> dataProcessing(i);
      case MOV, MVN, MOVT, TST, TEQ, CMP, CMN, LSL, LSR, ASR, ROR -> dataProcessing(i);
      case SXTB, SXTH, UXTB, UXTH, REV, REV16, REVSH, RBIT, CLZ ->
          line(name, rd, rm, Syntax.shift(i));
      case ADR -> line(name, rd, hex((pc & ~3) + i.imm()));
      case MUL -> i.size() == 2 ? line(name, rd, rn) : line(name, rd, rn, rm);
      case MLA, MLS, SMULL, UMULL, SMLAL, UMLAL, SDIV, UDIV, BX, BLX ->
          line(name, rd, rd2, rn, rm, Syntax.register(i.ra()));
      case SSAT, USAT -> line(name, rd, "#" + i.imm(), rn, Syntax.shift(i));
      case SBFX, UBFX, BFI, BFC -> line(name, rd, rn, "#" + i.shiftAmount(), "#" + i.imm());
      case LDR, LDRB, LDRH, LDRSB, LDRSH, LDRD, PLD, PLI ->
          line(name, rd, rd2, Syntax.memory(i)) + literalAddress(i, pc);
      case STR, STRB, STRH, STRD, LDREX, LDREXB, LDREXH -> line(name, rd, rd2, Syntax.memory(i));
      case STREX, STREXB, STREXH, TBB, TBH -> line(name, rd2, rd, Syntax.memory(i));
      case LDM, STM -> multiple(i);
      case B, BL, CBZ, CBNZ -> line(name, rn, hex(pc + i.imm()));
      case IT -> ifThen(i.imm());
      case CLREX, NOP, YIELD, WFE, WFI, SEV -> name;
      case DMB, DSB, ISB -> line(name, i.imm() == 0b1111 ? "sy" : "#" + i.imm());
      case DBG -> line(name, "#" + i.imm());
      case SVC -> line(name, Integer.toString(i.imm()));
      case BKPT -> line(name, String.format(Locale.ROOT, "0x%04x", i.imm()));
      case MRS -> line(name, rd, Syntax.specialRegister(i.imm()));
      case MSR -> line(name, Syntax.specialRegister(i.imm()), rn);
      case CPSIE, CPSID ->
          line(name, ((i.imm() & 2) != 0 ? "i" : "") + ((i.imm() & 1) != 0 ? "f" : ""));
      case UNDEFINED, UNPREDICTABLE, COPROCESSOR ->
          String.format(
              Locale.ROOT,
              i.size() == 2 ? ".inst.n 0x%04x @ %s" : ".inst.w 0x%08x @ %s",
              i.encoding(),
              name);
    };
  }

  private static String mnemonic(Instruction i) {
    String name = Syntax.name(i.op());
    if (i.unprivileged()) {
      return name + "t";
    }
    boolean comparison = i.rd() == NONE;
    return name
        + (i.flagUpdate() == FlagUpdate.NEVER || comparison ? "" : "s")
        + (i.condition() == ALWAYS ? "" : Syntax.condition(i.condition()))
        + width(i);
  }

  private static String width(Instruction i) {
    return i.size() == 4 && MARKED_WIDE.contains(i.op()) ? ".w" : "";
  }

  private static String dataProcessing(Instruction i) {
    String rd = Syntax.register(i.rd());
    String rn = Syntax.register(i.rn());
    String rm = Syntax.register(i.rm());
    if (i.size() == 2 && i.op() == Op.MOV && i.shiftAmount() != 0) {
      return line(Syntax.name(i.shift()) + "s", rd, rm, "#" + i.shiftAmount());
    }
    if (i.size() == 2 && i.op() == Op.RSB) {
      return line("negs", rd, rn);
    }
    String name = hasPlainImmediate(i) ? Syntax.name(i.op()) + "w" : mnemonic(i);
    String operand = i.rm() == NONE ? "#" + Integer.toUnsignedString(i.imm()) : rm;
    return line(name, rd, hasImpliedRn(i) ? "" : rn, operand, Syntax.shift(i));
  }

  /** Whether it is ADDW, SUBW or MOVW, which differ from ADD, SUB and MOV only in their bits. */
  private static boolean hasPlainImmediate(Instruction i) {
    return (i.encoding() & 0xFA00_0000) == 0xF200_0000 && i.op() != Op.MOVT;
  }

  private static boolean hasImpliedRn(Instruction i) {
    boolean threeOperandSum = i.encoding() >>> 11 == 0b00011;
    return i.size() == 2 && i.rd() == i.rn() && !threeOperandSum;
  }

  private static String literalAddress(Instruction i, int pc) {
    return i.rn() == PC ? " @ " + hex((pc & ~3) + i.imm()) : "";
  }

  private static String multiple(Instruction i) {
    boolean load = i.op() == Op.LDM;
    String list = Syntax.registerList(i.registers());
    if (i.rn() == SP && i.indexing() == (load ? Indexing.POST_INDEXED : Indexing.PRE_INDEXED)) {
      return line((load ? "pop" : "push") + width(i), list);
    }
    String name = Syntax.name(i.op()) + (i.imm() < 0 ? "db" : "ia" + width(i));
    return line(name, Syntax.register(i.rn()) + (i.writesBack() ? "!" : ""), list);
  }

  private static String ifThen(int state) {
    StringBuilder name = new StringBuilder("it");
    int then = (state >> 4) & 1;
    for (int bit = 3; bit > Integer.numberOfTrailingZeros(state); bit--) {
      name.append(((state >> bit) & 1) == then ? 't' : 'e');
    }
    return line(name.toString(), Syntax.condition(state >> 4));
  }

  private static String hex(int address) {
    return "0x" + Integer.toHexString(address);
  }

  /** Joins a mnemonic and those of its operands that are not empty. */
  private static String line(String mnemonic, String... operands) {
    StringBuilder text = new StringBuilder(mnemonic);
    String separator = " ";
    for (String operand : operands) {
      if (!operand.isEmpty()) {
        text.append(separator).append(operand);
        separator = ", ";
      }
    }
    return text.toString();
  }
}
