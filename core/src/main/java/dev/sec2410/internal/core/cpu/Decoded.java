package dev.sec2410.internal.core.cpu;

import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.semantics.Accesses;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Traits;

/**
 * An instruction in a memory, with what the core and its engines need to know each time it runs.
 */
public final class Decoded {
  public final Instruction instruction;
  public final Traits traits;
  public final Op op;
  public final int size;

  /** The bytes of one data transfer, and the number of transfers: 0 if it accesses no memory. */
  public final int transferSize;

  public final int transfers;
  public final boolean stores;

  /** Whether it is a store that need not wait for the bus's answer, as an exclusive one must. */
  final boolean mayBeBuffered;

  /** Its cycles in Execute, unless {@link Costs#dependsOnOperands}. */
  public final int cycles;

  /** Whether it is a branch that takes the Thumb bit from its target. */
  public final boolean interworks;

  /** Whether it may compute a value for SP whose bits 1:0, which SP lacks, are set. */
  public final boolean mayMisalignStack;

  private final boolean alwaysByCore;

  Decoded(Instruction instruction) {
    this.instruction = instruction;
    traits = new Traits(instruction);
    op = instruction.op();
    size = instruction.size();
    transferSize = Accesses.size(op);
    transfers =
        switch (op) {
          case LDM, STM -> Integer.bitCount(instruction.registers());
          case LDRD, STRD -> 2;
          default -> traits.accessesMemory() ? 1 : 0;
        };
    stores =
        switch (op) {
          case STR, STRB, STRH, STRD, STM, STREX, STREXB, STREXH -> true;
          default -> false;
        };
    mayBeBuffered = stores && !isSystem(op);
    cycles = Costs.cycles(op, 0, 0);
    interworks =
        op == Op.BX || op == Op.BLX || (traits.branches() && (op == Op.LDR || op == Op.LDM));
    mayMisalignStack = traits.writes(SP) && !movesStackByWords();
    alwaysByCore = isSystem(op) || isBranchToItself() || isZero();
  }

  /**
   * Whether the core, and no engine, runs it in this ITSTATE: it touches the exception model or the
   * exclusive monitor, must fault, or is one of two that the core runs much faster.
   */
  public boolean needsCore(int itState) {
    // Unicorn forgets the rest of an IT block after an ISB.
    return alwaysByCore || (itState != 0 && (op == Op.ISB || isUnpredictableIn(itState)));
  }

  /** Whether its address may be unaligned, unless CCR.UNALIGN_TRP is set. */
  public boolean allowsUnaligned() {
    return switch (op) {
      case LDR, LDRH, LDRSH, STR, STRH, TBH -> true;
      default -> false;
    };
  }

  /** The bus transfers of its access. */
  int beatsAt(int address) {
    return transfers > 1 ? transfers : Costs.beats(address, transferSize);
  }

  boolean isUnpredictableIn(int itState) {
    return switch (op) {
      case IT, CBZ, CBNZ, CPSIE, CPSID -> true;
      case ISB -> false;
      default ->
          instruction.condition() != Instruction.ALWAYS
              || (traits.branches() && !Conditions.isLastInBlock(itState));
    };
  }

  /** Whether it is an LDM or STM, which an interrupt can suspend between two registers. */
  boolean isContinuable() {
    return op == Op.LDM || op == Op.STM;
  }

  /** {@code b .}, whose iterations can be counted instead of run. */
  public boolean isBranchToItself() {
    return op == Op.B && instruction.imm() == -4 && instruction.condition() == Instruction.ALWAYS;
  }

  /** {@code movs r0, r0}, of which a runaway core meets up to 512 MiB. */
  boolean isZero() {
    return instruction.encoding() == 0;
  }

  private boolean movesStackByWords() {
    boolean byConstant =
        instruction.rn() == SP
            && instruction.rm() == Instruction.NONE
            && (instruction.imm() & 3) == 0;
    boolean loadsStackPointer = !stores && (instruction.rd() == SP || instruction.rd2() == SP);
    return byConstant && (transfers == 0 ? op == Op.ADD || op == Op.SUB : !loadsStackPointer);
  }

  private static boolean isSystem(Op op) {
    return switch (op) {
      case LDREX, LDREXB, LDREXH, STREX, STREXB, STREXH, CLREX -> true;
      case YIELD, WFE, WFI, SEV, SVC, BKPT, MRS, MSR, CPSIE, CPSID -> true;
      case UNDEFINED, UNPREDICTABLE, COPROCESSOR -> true;
      default -> false;
    };
  }
}
