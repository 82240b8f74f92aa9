package dev.sec2410.internal.core.jvm;

import static org.objectweb.asm.Opcodes.GOTO;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.cpu.StackGauge;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.semantics.Accesses;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.semantics.Semantics;
import dev.sec2410.internal.core.timing.Costs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * Writes the instruction of one node: it finds out which edge applies, before it changes anything,
 * and then does the work.
 */
final class InstructionWriter {
  private static final Comparator<Edge> LIKELIEST_FIRST =
      (one, other) -> Long.compare(other.count, one.count);

  /** One edge, from the place at which it is known to apply. */
  private record Way(Edge edge, Label label, @Nullable AccessWriter access) {}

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

  /**
   * Writes a node.
   *
   * @param unknown gives the place to jump to if no edge applies
   * @param onward writes what follows an edge, which does not fall through
   */
  void write(Node node, Supplier<Label> unknown, Consumer<Edge> onward) {
    Edge failed = node.edge(Edge.CONDITION_FAILED, Edge.NO_BRANCH);
    List<Edge> held = new ArrayList<>();
    for (Edge edge = node.edges; edge != null; edge = edge.next) {
      if (edge.variant != Edge.CONDITION_FAILED) {
        held.add(edge);
      }
    }
    held.sort(LIKELIEST_FIRST);
    int condition = semantics.condition(node.decoded.instruction, node.itState);
    int[] knowledge = writer.knowledge();
    Label otherwise = new Label();
    if (held.isEmpty()) {
      writer.jumpIf(condition, true, unknown.get());
    } else {
      if (!f.isConstant(condition, 1)) {
        writer.jumpIf(condition, false, failed == null ? unknown.get() : otherwise);
      }
      writeHeld(node, held, unknown, onward);
    }
    if (failed != null) {
      out.place(otherwise);
      writer.resume(knowledge);
      onward.accept(failed);
    }
  }

  private void writeHeld(
      Node node, List<Edge> edges, Supplier<Label> unknown, Consumer<Edge> onward) {
    int[] knowledge = writer.knowledge();
    while (!edges.isEmpty()) {
      List<Edge> alike = takeAlike(node.decoded, edges);
      Label next = new Label();
      AccessWriter access = null;
      if (node.decoded.transfers != 0) {
        Edge first = alike.get(0);
        access = new AccessWriter(out, writer, banks.get(first.bank()), first.misalignment());
        int address = accesses.address(node.decoded.instruction, node.pc);
        access.guard(node.decoded, address, execution.code, edges.isEmpty() ? unknown.get() : next);
      }
      for (Way way : fork(node, alike, access, unknown)) {
        out.place(way.label);
        execute(node, way.access);
        onward.accept(way.edge);
        writer.resume(knowledge);
      }
      if (!edges.isEmpty()) {
        out.place(next);
      }
    }
  }

  /** Removes the first edge, and those that access memory as it does. */
  private static List<Edge> takeAlike(Decoded decoded, List<Edge> edges) {
    List<Edge> alike = new ArrayList<>();
    for (Edge edge : edges) {
      if (decoded.transfers == 0 || edge.variant == edges.get(0).variant) {
        alike.add(edge);
      }
    }
    edges.removeAll(alike);
    return alike;
  }

  /** Tells edges apart by their target or their cycles. The first way must follow at once. */
  private List<Way> fork(
      Node node, List<Edge> edges, @Nullable AccessWriter access, Supplier<Label> unknown) {
    Instruction instruction = node.decoded.instruction;
    boolean branches = node.decoded.traits.branches();
    List<Way> ways = new ArrayList<>();
    Map<Integer, Label> cases = new TreeMap<>();
    for (Edge edge : edges) {
      Way way = new Way(edge, new Label(), access);
      ways.add(way);
      cases.put(branches ? edge.target : edge.variant, way.label);
    }
    if (branches && access != null) {
      choose(accesses.target(instruction, node.pc, access), cases, unknown);
    } else if (branches) {
      choose(semantics.target(instruction, node.pc), cases, unknown);
    } else if (Costs.dependsOnOperands(instruction.op())) {
      writer.push(f.read(instruction.rn()));
      writer.push(f.read(instruction.rm()));
      out.callStatic(Costs.class, Costs.methodOf(instruction.op()), "(II)I");
      choose(writer.pop(), cases, unknown);
    }
    return ways;
  }

  private void choose(int key, Map<Integer, Label> cases, Supplier<Label> unknown) {
    int[] keys = new int[cases.size()];
    int count = 0;
    for (int each : cases.keySet()) {
      keys[count++] = each;
    }
    if (f.isConstant(key)) {
      Label known = cases.get(f.leaf(key));
      if (known == null || count > 1) {
        out.jump(GOTO, known == null ? unknown.get() : known);
      }
    } else if (count == 1) {
      writer.jumpIf(f.apply(Operator.EQUAL, key, f.constant(keys[0])), false, unknown.get());
    } else {
      writer.push(key);
      out.code.visitLookupSwitchInsn(unknown.get(), keys, cases.values().toArray(new Label[0]));
    }
  }

  private void execute(Node node, @Nullable AccessWriter access) {
    if (access == null) {
      semantics.execute(node.decoded.instruction, node.pc, node.itState);
    } else {
      writer.reserve(access.temporaries());
      accesses.execute(node.decoded.instruction, node.pc, access);
    }
    writer.commit();
    if (FastForward.watchesStack(node.mode) && node.decoded.traits.writes(Instruction.SP)) {
      out.pushObject(execution.stack);
      writer.push(f.read(Instruction.SP));
      out.call(StackGauge.class, "note", "(I)V");
    }
  }
}
