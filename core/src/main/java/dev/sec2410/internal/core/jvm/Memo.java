package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.timing.Tally;
import org.jspecify.annotations.Nullable;

/** All that the engine remembers of the code. It is dropped whole when any of that changes. */
final class Memo {
  /** Only wait states make an instruction longer, and a few such would overflow a tally. */
  static final int LONGEST_EDGE = 1000;

  final TimingGraph graph;
  final Units units;
  private final FastForward core;
  private final int[] slots;
  private final int hot;

  /** Creates one that translates from a node that was missed so many times. */
  Memo(Execution execution, int hot) {
    this.hot = hot;
    core = execution.fastForward;
    slots = execution.registers.r;
    graph = new TimingGraph(execution);
    units = new Units(execution, graph.banks, hot);
  }

  boolean isFull() {
    return graph.isFull() || units.trail.isFull();
  }

  /** Remembers that an instruction has led to the present state. */
  @Nullable Edge learn(Node from, int variant, int target, Decoded next, long tally) {
    Node to = isFull() ? null : graph.find(next, from.mode);
    return to == null ? null : graph.connect(from, variant, target, to, tally);
  }

  /** Notes that an entry at a node would have been used. */
  void warm(Node node) {
    if (node.unit == null && ++node.heat > hot && !isFull()) {
      node.heat = -8 * hot; // For when nothing comes of it.
      units.startAt(node);
    }
  }

  /** Runs translated code from an entry, and returns how it ended, or null if it cannot start. */
  @Nullable Exit enter(Node entry) {
    int room = core.room();
    Unit unit = entry.unit;
    if (unit == null || room < entry.need || slots[Slots.NEGATIVE] != slots[Slots.NONZERO]) {
      return null;
    }
    Trail trail = units.trail;
    long budget = Tally.budget(room);
    long tally = budget;
    Node node = entry;
    Exit exit;
    while (true) {
      tally = unit.code.run(node.entry, tally);
      exit = unit.exits[unit.code.exit];
      tally = trail.follow(exit.path, tally);
      node = exit.path.end;
      Unit next = node.unit;
      if (++exit.taken >= unit.patience || exit.reason != Exit.Reason.BORDER || next == null) {
        break;
      }
      unit = next;
    }
    if (Tally.instructions(tally) != 0) {
      core.pass(tally - budget, 1, node.pc, node.itState, node.shape);
      trail.recall(tally, core);
    }
    if (exit.taken >= unit.patience && !isFull()) {
      units.judge(unit, exit);
    }
    return exit;
  }
}
