package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.isa.Instruction.LR;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.isa.FlagUpdate;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.timing.Traits;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Writes up to four instructions in a row, so that they meet in the pipeline and in IT blocks. */
final class Groups {
  /** They end a stretch of translated code, so a smooth program has them only where it must. */
  private static final Set<Op> BY_THE_CORE =
      EnumSet.of(
          Op.LDREX, Op.LDREXB, Op.LDREXH, Op.STREX, Op.STREXB, Op.STREXH, Op.CLREX, Op.YIELD,
          Op.SEV);

  private final Assembly code;
  private final SplittableRandom random;
  private final Operands operands;
  private final boolean rough;

  Groups(Assembly code, SplittableRandom random, Operands operands, boolean rough) {
    this.code = code;
    this.random = random;
    this.operands = operands;
    this.rough = rough;
  }

  void any() {
    write(draw(List.of()), random.nextInt(3) == 0);
  }

  /** One instruction that needs no preparation, and whose result is kept. */
  void simple() {
    Instruction one;
    do {
      one = draw(List.of());
    } while (Forms.hasAddress(one));
    code.op(one.encoding());
    keep(List.of(one));
  }

  /** Writes an instruction with random neighbours. */
  void write(Instruction subject, boolean inItBlock) {
    List<Instruction> group = new ArrayList<>(List.of(subject));
    boolean movesStack = writes(subject, SP);
    for (int more = movesStack ? 0 : random.nextInt(4); more > 0; more--) {
      group.add(random.nextInt(group.size() + 1), draw(group));
    }
    int condition = random.nextInt(15);
    if (inItBlock || random.nextInt(4) == 0) {
      operands.flagsFor(condition);
    }
    group.forEach(operands::values);
    group.stream().filter(Forms::hasAddress).forEach(operands::aim);
    if (movesStack) {
      code.op(0xB672); // cpsid i, since SP may get any value
    }
    if (inItBlock) {
      int elses = condition == Assembly.ALWAYS ? 0 : random.nextInt(8);
      code.op(0xBF00 | condition << 4 | (elses << 1 | 1) << (4 - group.size()) & 0xF);
    }
    group.forEach(one -> code.op(one.encoding()));
    keep(group);
    if (movesStack) {
      code.set(12, Operands.STACK).op(0x46E5, 0xB662); // mov sp, r12; cpsie i
    }
  }

  /** A counted loop that keeps only its last results, so that it may be skipped as a wait. */
  void delay() {
    List<Instruction> group = new ArrayList<>();
    for (int length = random.nextInt(4); group.size() < length; ) {
      Instruction one = draw(group);
      if (!Forms.hasAddress(one)
          || !(writes(one, one.rn()) || (one.rm() != Instruction.NONE && writes(one, one.rm())))) {
        group.add(one);
      }
    }
    group.forEach(operands::values);
    group.stream().filter(Forms::hasAddress).forEach(operands::aim);
    operands.noise(Operands.COUNTER, 8);
    int top = code.add(Operands.COUNTER, Operands.COUNTER, 1).here();
    group.forEach(one -> code.op(one.encoding()));
    int condition = Forms.pick(random, List.of(1, 2, 5, 8, 10, 12)); // NE, CS, PL, HI, GE, GT
    int step = condition == Assembly.NE ? 1 : random.nextInt(1, 4);
    code.op(0xF1B0_0000 | Operands.COUNTER << 16 | Operands.COUNTER << 8 | step); // subs
    code.branch(condition, top, random.nextBoolean());
    keep(group);
    operands.keep(Operands.COUNTER);
  }

  private void keep(List<Instruction> group) {
    IntStream.rangeClosed(0, LR)
        .filter(register -> group.stream().anyMatch(one -> writes(one, register)))
        .forEach(operands::keep);
    // Flags that nothing reads show only in the frame of an exception.
    if (group.stream().anyMatch(one -> one.op() == Op.SSAT || one.op() == Op.USAT)
        && random.nextBoolean()) {
      operands.keepStatus();
    } else if (group.stream().anyMatch(one -> one.flagUpdate() != FlagUpdate.NEVER)
        && random.nextInt(4) != 0) {
      operands.keepFlags();
    }
  }

  private Instruction draw(List<Instruction> neighbours) {
    while (true) {
      Instruction one = Forms.any(random);
      boolean smooth = !BY_THE_CORE.contains(one.op());
      if ((smooth || (rough && random.nextInt(4) == 0))
          && !writes(one, SP)
          && neighbours.stream().noneMatch(other -> spoils(one, other) || spoils(other, one))) {
        return one;
      }
    }
  }

  /** Whether one would send another's access astray. */
  private static boolean spoils(Instruction one, Instruction access) {
    return Forms.hasAddress(access)
        && IntStream.of(access.rn(), access.rm())
            .filter(
                register ->
                    register != Instruction.NONE && register != SP && register != Instruction.PC)
            .anyMatch(
                register ->
                    writes(one, register)
                        || (Forms.hasAddress(one)
                            && (one.rn() == register || one.rm() == register)));
  }

  private static boolean writes(Instruction one, int register) {
    return new Traits(one).writes(register);
  }
}
