package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.diagnostic.Words;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The translated code of one graph: when a unit is made, grown, and given up. */
final class Units {
  private static final Logger LOG = LoggerFactory.getLogger(Units.class);

  /** Fewer instructions in a row are interpreted as fast as a unit is entered and left. */
  private static final int LEAST_NODES = 3;

  /** A new unit leaves room to grow. */
  private static final int FIRST_BYTES = Integer.getInteger("first", 5000);

  private static final int GROWN_BYTES = Integer.getInteger("grown", 7400);

  // An exit is worth removing if it is taken more often than once in so many instructions.
  private static final int TO_ANOTHER_UNIT = Integer.getInteger("toUnit", 500);
  private static final int TO_THE_INTERPRETER = Integer.getInteger("toInterp", 10_000);

  private static final int MOST_PATIENCE = 1 << 20;

  final Trail trail = new Trail();
  private final Execution execution;
  private final FastForward core;
  private final List<Bank> banks;
  private final int firstPatience;
  private final List<Unit> all = new ArrayList<>();
  private int stopsVersion;

  Units(Execution execution, List<Bank> banks, int firstPatience) {
    this.execution = execution;
    this.banks = banks;
    this.firstPatience = firstPatience;
    core = execution.fastForward;
    stopsVersion = core.stopsVersion();
  }

  /** Makes a node an entry, if that is worth it. */
  void startAt(Node root) {
    if (root.edges == null || core.stopsAt(root.pc)) {
      return;
    }
    for (int bytes = FIRST_BYTES; bytes > 0; bytes = bytes * 2 / 3) {
      Planner planner = new Planner(core, bytes);
      planner.startAt(root);
      Plan plan = planner.grow(Long.MAX_VALUE);
      if ((plan.members.size() < LEAST_NODES && !leadsToUnit(plan))
          || install(planner, plan, firstPatience)) {
        return;
      }
    }
  }

  private static boolean leadsToUnit(Plan plan) {
    for (Node member : plan.members) {
      for (Edge edge = member.edges; edge != null; edge = edge.next) {
        if (edge.to.unit != null || plan.isEntry(edge.to)) {
          return true;
        }
      }
    }
    return false;
  }

  /** An exit has been taken as often as its unit's patience. */
  void judge(Unit unit, Exit exit) {
    Node end = exit.path.end;
    Edge last = exit.path.edge;
    boolean crossed = exit.reason == Exit.Reason.BORDER;
    long every = (core.instructions() - exit.judgedAt) / exit.taken;
    if (crossed && last != null) {
      last.count += exit.taken;
    }
    exit.taken = 0;
    exit.judgedAt = core.instructions();
    if (every > (crossed && end.unit != null ? TO_ANOTHER_UNIT : TO_THE_INTERPRETER)) {
      return;
    }
    boolean learnt = exit.reason == Exit.Reason.GUARD && end.edges != exit.newestEdge;
    if (!learnt && !(crossed && fits(unit, end))) {
      return;
    }
    int patience = Math.min(4 * unit.patience, MOST_PATIENCE);
    for (int bytes = GROWN_BYTES; bytes > 0; bytes -= GROWN_BYTES / 8) {
      Planner planner = new Planner(core, bytes);
      planner.absorb(unit);
      Plan plan = planner.grow(unit.patience / 2);
      if (!learnt && !plan.members.contains(end)) {
        break;
      } else if (install(planner, plan, patience)) {
        return;
      } else if (bytes < unit.bytes) {
        retire(unit); // Its own nodes have outgrown it. They will be divided anew.
        return;
      }
    }
    unit.patience = patience;
  }

  private static boolean fits(Unit unit, Node node) {
    return node.edges != null
        && unit.bytes + (node.unit == null ? 0 : node.unit.bytes) < GROWN_BYTES;
  }

  private boolean install(Planner planner, Plan plan, int patience) {
    Unit unit = Translator.translate(execution, banks, trail, plan);
    if (unit == null) {
      return false;
    }
    if (LOG.isDebugEnabled()) {
      LOG.debug(
          "After {} instructions, {} states from {} become {} bytes with {} entries, for {} units",
          core.instructions(),
          plan.members.size(),
          Words.hex(plan.roots.get(0).pc),
          unit.bytes,
          plan.entries.size(),
          planner.absorbed.size());
    }
    planner.absorbed.forEach(this::retire);
    unit.patience = patience;
    all.add(unit);
    for (Node member : plan.members) {
      member.translated = true;
    }
    for (int i = 0; i < plan.entries.size(); i++) {
      Node entry = plan.entries.get(i);
      entry.unit = unit;
      entry.entry = i;
      entry.need = plan.need(entry);
    }
    for (Exit exit : unit.exits) {
      exit.judgedAt = core.instructions();
      exit.path.end.sought |= exit.reason == Exit.Reason.BORDER;
    }
    return true;
  }

  private void retire(Unit unit) {
    all.remove(unit);
    for (Node member : unit.plan.members) {
      member.translated = false;
      member.heat = 0;
      if (member.unit == unit) {
        member.unit = null;
      }
    }
  }

  /** Gives up the units that would run past a breakpoint or a tripwire. */
  void followStops() {
    if (stopsVersion == core.stopsVersion()) {
      return;
    }
    stopsVersion = core.stopsVersion();
    for (int i = all.size() - 1; i >= 0; i--) {
      if (firstStopIn(all.get(i)) != null) {
        retire(all.get(i));
      }
    }
  }

  private @Nullable Node firstStopIn(Unit unit) {
    if (core.stopsIn(unit.lowestAddress, unit.span)) {
      for (Node member : unit.plan.members) {
        if (core.stopsAt(member.pc)) {
          return member;
        }
      }
    }
    return null;
  }
}
