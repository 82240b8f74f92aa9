package dev.sec2410.internal.core.jvm;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CALOAD;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.timing.Costs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Unit} as one method, and numbers its ways. The registers live in its variables,
 * and all that is left of the timing model is a look into the {@link Timetable} at each join.
 */
final class Translator {
  /** HotSpot never compiles a longer method. */
  private static final int MOST_BYTES = 7999;

  private final Assembler out = new Assembler();
  private final FormulaWriter writer = new FormulaWriter(out);
  private final InstructionWriter instructions;
  private final int[] slots;
  private final Timetable timetable;
  private final Unit unit;
  private final Map<Place, Label> labels = new HashMap<>();

  /** By the number of the way, which is all that tells them apart. */
  private final Map<Integer, Label> exits = new TreeMap<>();

  private final Label end = new Label();
  private List<Way> ways = List.of();

  Translator(Execution execution, List<Bank> banks, Timetable timetable, Unit unit) {
    this.timetable = timetable;
    this.unit = unit;
    slots = execution.registers.r;
    instructions = new InstructionWriter(out, writer, execution, banks);
    for (Place join : unit.plan.joins) {
      labels.put(join, new Label());
    }
  }

  static boolean isComputedBranch(Decoded decoded) {
    return decoded.traits.branches() && !FlowGraph.isDirectBranch(decoded) && decoded.op != Op.ISB;
  }

  /** Gives the unit its code. Returns false if the method would be too long. */
  boolean translate() {
    writeStart();
    int mostWays = 0;
    for (Place place : unit.plan.joins) {
      writeJoin(unit.joinAt(place));
      mostWays = Math.max(mostWays, ways.size());
    }
    writeEnd();
    unit.bytes = out.size();
    if (unit.bytes > MOST_BYTES || mostWays >= Timetable.MOST_WAYS) {
      return false;
    }
    unit.code = out.define();
    return true;
  }

  private void writeStart() {
    int used = 0;
    for (Place member : unit.plan.members) {
      used |= slotsOf(member);
    }
    for (int slot = 0; slot < Slots.COUNT; slot++) {
      if ((used >> slot & 1) != 0) {
        out.pushObject(slots);
        out.push(slot);
        out.op(IALOAD);
        out.store(Locals.of(slot));
      }
    }
    out.declareSlots(used);
    out.load(Locals.CELL);
    out.op(I2C);
    out.store(Locals.CELL);
    Label[] entries = new Label[unit.plan.entries.size()];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = labels.get(unit.plan.entries.get(i));
    }
    if (entries.length > 1) {
      out.load(Locals.ENTRY);
      out.code.visitTableSwitchInsn(0, entries.length - 1, entries[0], entries);
    }
  }

  /** At least those that an instruction reads or writes, a bit each. */
  private static int slotsOf(Place place) {
    Instruction i = place.decoded.instruction;
    int used = i.registers() | (i.op() == Op.BL || i.op() == Op.BLX ? 1 << Instruction.LR : 0);
    for (int register : new int[] {i.rd(), i.rd2(), i.rn(), i.rm(), i.ra()}) {
      used |= register == Instruction.NONE ? 0 : 1 << register;
    }
    used |= i.op() == Op.SSAT || i.op() == Op.USAT ? 1 << Slots.SATURATED : 0;
    used |= 1 << Slots.NEGATIVE | 1 << Slots.MINUEND | 1 << Slots.SUBTRAHEND | 1 << Slots.CARRY;
    return used & ~(1 << Instruction.PC);
  }

  private void writeJoin(Join join) {
    ways = join.ways;
    out.place(Objects.requireNonNull(labels.get(join.place)));
    out.pushObject(timetable.trail);
    out.pushObject(timetable.tallies);
    out.load(Locals.CELL);
    out.op(LALOAD);
    out.code.visitVarInsn(LLOAD, Locals.TALLY);
    out.op(LADD);
    out.op(DUP2);
    out.code.visitVarInsn(LSTORE, Locals.TALLY);
    out.op(L2I);
    out.push(Timetable.TRAIL_MASK);
    out.op(IAND);
    out.load(Locals.CELL);
    out.op(SASTORE);
    out.pushObject(timetable.successors);
    out.load(Locals.CELL);
    out.op(CALOAD);
    out.store(Locals.CELL);
    if (join.entry != Join.NO_ENTRY) {
      out.code.visitVarInsn(LLOAD, Locals.TALLY);
      out.op(LCONST_0);
      out.op(LCMP);
      out.jump(IFLT, new Exit(Way.End.TIME, null, join.place).get());
    }
    writer.forget();
    writeTree(null, join.place);
  }

  /** A way out before an instruction, which is made when it is first needed. */
  private final class Exit implements Supplier<Label> {
    private final Way way;
    private @Nullable Label label;

    Exit(Way.End how, @Nullable Path path, Place place) {
      way = new Way(how, path, 0, place);
    }

    @Override
    public Label get() {
      if (label == null) {
        label = exits.computeIfAbsent(ways.size(), number -> new Label());
        ways.add(way);
      }
      return label;
    }
  }

  private void writeTree(@Nullable Path before, Place place) {
    Exit refusal = new Exit(Way.End.GUARD, before, place);
    Edge failed = place.edge(Edge.CONDITION_FAILED, Edge.NO_BRANCH);
    List<Edge> variants = variantsOf(place);
    int condition = instructions.condition(place);
    FormulaWriter.Knowledge knowledge = writer.knowledge();
    Label otherwise = new Label();
    if (variants.isEmpty()) {
      writer.jumpIf(condition, true, refusal);
    } else {
      writer.jumpIf(condition, false, failed == null ? refusal : () -> otherwise);
    }
    for (int i = 0; i < variants.size(); i++) {
      Edge edge = variants.get(i);
      Label next = new Label();
      boolean last = i == variants.size() - 1;
      instructions.write(place, edge, last ? refusal : () -> next, refusal);
      Path path = new Path(before, place, edge.variant);
      if (isComputedBranch(place.decoded)) {
        writeTargets(path);
      } else {
        proceed(path, edge);
      }
      writer.resume(knowledge);
      if (!last) {
        out.place(next);
      }
    }
    if (failed != null) {
      out.place(otherwise);
      proceed(new Path(before, place, failed.variant), failed);
    }
  }

  /** One edge for each bank, or else the one on which the condition holds; the commonest first. */
  private static List<Edge> variantsOf(Place place) {
    List<Edge> variants = new ArrayList<>();
    int seen = 0;
    for (Edge edge = place.edges; edge != null; edge = edge.next) {
      if (edge.variant != Edge.CONDITION_FAILED && (seen >> edge.variant & 1) == 0) {
        seen |= 1 << edge.variant;
        boolean first = variants.isEmpty() || edge.count >= variants.get(0).count;
        variants.add(first ? 0 : variants.size(), edge);
      }
    }
    return variants;
  }

  private void writeTargets(Path branch) {
    Map<Integer, Edge> inside = new TreeMap<>();
    for (Edge edge = branch.place().edges; edge != null; edge = edge.next) {
      if (edge.variant == branch.variant() && unit.plan.members.contains(edge.to)) {
        inside.put(edge.target, edge);
      }
    }
    Label outside = new Label();
    int[] targets = new int[inside.size()];
    Label[] cases = new Label[targets.length];
    int count = 0;
    for (int target : inside.keySet()) {
      targets[count] = target;
      cases[count++] = new Label();
    }
    if (count != 0) {
      out.load(Locals.TARGET);
      out.code.visitLookupSwitchInsn(outside, targets, cases);
    }
    FormulaWriter.Knowledge knowledge = writer.knowledge();
    count = 0;
    for (Edge edge : inside.values()) {
      out.place(cases[count++]);
      proceed(branch, edge);
      writer.resume(knowledge);
    }
    out.place(outside);
    writeField("target", Locals.TARGET);
    finish(new Way(Way.End.BRANCH, branch, 0, branch.place()), 1, end);
  }

  private void proceed(Path path, Edge edge) {
    Label join = labels.get(edge.to);
    if (join == null && unit.plan.members.contains(edge.to)) {
      writeTree(path, edge.to);
      return;
    }
    int count = Plan.ways(path.place(), edge);
    int detail = count > 1 && !edge.unaligned ? Costs.leastCycles(path.place().decoded.op) : 0;
    Way first = new Way(join == null ? Way.End.BORDER : Way.End.JOIN, path, detail, edge.to);
    finish(first, count, join == null ? end : join);
  }

  /** Ends a way, and those with the next details. The cell has had the detail added. */
  private void finish(Way first, int count, Label next) {
    out.increment(Locals.CELL, ways.size() - first.detail);
    out.jump(GOTO, next);
    for (int i = 0; i < count; i++) {
      ways.add(new Way(first.end, first.path, first.detail + i, first.place));
    }
  }

  private void writeEnd() {
    for (Map.Entry<Integer, Label> exit : exits.entrySet()) {
      out.place(exit.getValue());
      out.increment(Locals.CELL, exit.getKey());
      out.jump(GOTO, end);
    }
    out.place(end);
    writeField("exit", Locals.CELL);
    for (int slot = 0; slot < Slots.COUNT; slot++) {
      if (writer.hasWritten(slot)) {
        out.pushObject(slots);
        out.push(slot);
        out.load(Locals.of(slot));
        out.op(IASTORE);
      }
    }
    out.code.visitVarInsn(LLOAD, Locals.TALLY);
    out.op(LRETURN);
  }

  private void writeField(String name, int local) {
    out.code.visitVarInsn(ALOAD, 0);
    out.load(local);
    out.code.visitFieldInsn(PUTFIELD, Type.getInternalName(Translation.class), name, "I");
  }
}
