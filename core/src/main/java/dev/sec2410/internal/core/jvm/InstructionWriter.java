package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.cpu.StackGauge;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.semantics.Accesses;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.semantics.Semantics;
import dev.sec2410.internal.core.timing.Costs;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the pieces of one instruction. Every guard comes before the first change. */
final class InstructionWriter {
  /** A computed branch is followed if it keeps the Thumb bit and stays on ICode. */
  private static final int ORDINARY_TARGET = 0xE000_0001;

  private final Assembler out;
  private final FormulaWriter writer;
  private final Formulas f;
  private final Semantics semantics;
  private final Accesses accesses;
  private final Execution execution;
  private final List<Bank> banks;

  InstructionWriter(Assembler out, FormulaWriter writer, Execution execution, List<Bank> banks) {
    this.out = out;
    this.writer = writer;
    this.execution = execution;
    this.banks = banks;
    f = writer.formulas;
    semantics = new Semantics(f);
    accesses = new Accesses(f);
  }

  int condition(Place place) {
    return switch (place.condition) {
      case OPEN -> semantics.condition(place.decoded.instruction, place.itState);
      case HOLDS -> f.constant(1);
      case FAILS -> f.constant(0);
    };
  }

  /**
   * Writes an instruction whose condition holds, as an edge has it. If its time varies, it moves
   * the cell on by the detail. If it is a computed branch, it leaves the target in its variable.
   *
   * @param otherBank where to go if its access is not that of the edge
   * @param refusal where to go if only the core can execute it
   */
  void write(Place place, Edge edge, Supplier<Label> otherBank, Supplier<Label> refusal) {
    Decoded decoded = place.decoded;
    Instruction instruction = decoded.instruction;
    AccessWriter access = null;
    if (decoded.transfers != 0) {
      access = new AccessWriter(out, writer, place, edge, banks.get(edge.variant));
      access.guard(accesses.address(instruction, place.pc), execution.code, otherBank);
      if (edge.unaligned) {
        writer.push(access.misalignment());
        addToCell();
      }
    } else if (Costs.dependsOnOperands(decoded.op)) {
      writeCost(place, refusal);
    }
    if (Translator.isComputedBranch(decoded)) {
      writeTarget(place, access, refusal);
    }
    if (access == null) {
      semantics.execute(instruction, place.pc, place.itState);
    } else {
      accesses.execute(instruction, place.pc, access);
    }
    writer.commit();
    if (place.has(FastForward.WATCHES_STACK) && decoded.traits.writes(Instruction.SP)) {
      out.pushObject(execution.stack);
      writer.push(f.read(Instruction.SP));
      out.call(StackGauge.class, "note", "(I)V");
    }
  }

  private void writeCost(Place place, Supplier<Label> refusal) {
    Instruction instruction = place.decoded.instruction;
    Op op = instruction.op();
    if (place.has(FastForward.TRAPS_DIVIDE) && (op == Op.UDIV || op == Op.SDIV)) {
      writer.jumpIf(f.read(instruction.rm()), false, refusal);
    }
    writer.push(f.read(instruction.rn()));
    writer.push(f.read(instruction.rm()));
    out.callStatic(Costs.class, Costs.methodOf(op), "(II)I");
    addToCell();
  }

  private void addToCell() {
    out.load(Locals.CELL);
    out.op(Opcodes.IADD);
    out.store(Locals.CELL);
  }

  private void writeTarget(Place place, @Nullable AccessWriter access, Supplier<Label> refusal) {
    Instruction instruction = place.decoded.instruction;
    writer.push(
        access == null
            ? semantics.target(instruction, place.pc)
            : accesses.target(instruction, place.pc, access));
    out.store(Locals.TARGET);
    int stray = f.masked(f.unknown(Locals.TARGET), ORDINARY_TARGET);
    writer.jumpIf(f.apply(Operator.EQUAL, stray, f.constant(1)), false, refusal);
  }
}
