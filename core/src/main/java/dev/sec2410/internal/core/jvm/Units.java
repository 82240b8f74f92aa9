package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.diagnostic.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The translated code of one graph: when a unit is made, grown, and given up. */
final class Units {
  /** Asking SLF4J for its level would make it print a notice where it has no back end. */
  private static final boolean LOGGED = Boolean.getBoolean("sec2410.internal.logUnits");

  /** Fewer instructions in a row are interpreted as fast as a unit is entered and left. */
  private static final int LEAST_PLACES = 8;

  /** A new unit leaves room to grow. */
  private static final int FIRST_BYTES = 5000;

  private static final int GROWN_BYTES = 7400;

  // A way out is worth removing if it is taken more often than once in so many instructions.
  private static final int TO_ANOTHER_UNIT = 500;
  private static final int TO_THE_INTERPRETER = 10_000;

  // After so many refusals to start a barred unit, its code is looked at again, or given up.
  private static final int REFUSALS_TO_RECONSIDER = 256;
  private static final int MOST_REFUSALS = 1 << 16;

  /** Where a breakpoint has been, it may soon be again, so a unit starts there only much later. */
  private static final int PATIENCE_WITH_STOPS = 256;

  private static final int MOST_PATIENCE = 1 << 20;

  final Timetable timetable;
  private final Runner runner;
  private final Execution execution;
  private final FastForward core;
  private final FlowGraph graph;
  private final int firstPatience;
  private final List<Unit> all = new ArrayList<>();
  private int stopsVersion;
  private int doubtsVersion;
  private int refusals;

  Units(Execution execution, FlowGraph graph, int firstPatience) {
    this.execution = execution;
    this.graph = graph;
    this.firstPatience = firstPatience;
    core = execution.fastForward;
    stopsVersion = core.stopsVersion();
    timetable = new Timetable(execution, graph);
    runner = new Runner(execution, timetable, this);
  }

  /** Makes a place an entry, if that is worth it. */
  void startAt(Place root) {
    if (root.edges == null || root.inDoubt || core.stopsAt(root.pc)) {
      return;
    }
    for (int bytes = FIRST_BYTES; bytes > 0; bytes = bytes * 2 / 3) {
      Planner planner = new Planner(core, graph, bytes);
      planner.startAt(root);
      Plan plan = planner.grow(Long.MAX_VALUE);
      if ((plan.members.size() < LEAST_PLACES && !leadsToUnit(plan))
          || install(planner, plan, firstPatience)) {
        return;
      }
    }
  }

  private static boolean leadsToUnit(Plan plan) {
    for (Place member : plan.members) {
      for (Edge edge = member.edges; edge != null; edge = edge.next) {
        if (edge.to.entry != null || plan.entries.contains(edge.to)) {
          return true;
        }
      }
    }
    return false;
  }

  /** A landing has been reached as often as its unit's patience. */
  void judge(Landing landing) {
    Unit unit = landing.from.join.unit;
    Way way = landing.way;
    Place end = landing.place;
    int taken = landing.patience;
    long every = (core.progress() - landing.judgedAt) / taken;
    landing.recount(core.progress());
    if (end == null
        || !unit.mayRun()
        || every > (landing.onward != null ? TO_ANOTHER_UNIT : TO_THE_INTERPRETER)) {
      return;
    }
    if (way.end.crosses() && way.path != null) {
      int target = way.path.branches() ? end.pc | 1 : Edge.NO_BRANCH;
      Edge last = graph.connect(way.path.place(), way.path.variant(), target);
      if (last != null && fits(unit, end)) {
        last.count += taken;
        grow(unit, end);
      }
    } else if (way.end == Way.End.GUARD && end.version != way.version) {
      grow(unit, end);
    }
  }

  private static boolean fits(Unit unit, Place place) {
    int more = place.entry == null || place.entry.unit == unit ? 0 : place.entry.unit.bytes;
    return place.edges != null && unit.bytes + more < GROWN_BYTES;
  }

  /** Translates a unit anew, if it then has a place. */
  private void grow(Unit unit, Place wanted) {
    int patience = Math.min(4 * unit.patience, MOST_PATIENCE);
    for (int bytes = GROWN_BYTES; bytes > 0; bytes -= GROWN_BYTES / 8) {
      Planner planner = new Planner(core, graph, bytes);
      planner.absorb(unit);
      Plan plan = planner.grow(unit.patience / 2);
      if (!plan.members.contains(wanted)) {
        break;
      } else if (install(planner, plan, patience)) {
        return;
      } else if (bytes < unit.bytes) {
        retire(unit); // Its own places have outgrown it. They will be divided anew.
        return;
      }
    }
    unit.patience = patience;
  }

  private boolean install(Planner planner, Plan plan, int patience) {
    Unit unit = new Unit(plan);
    if (!new Translator(execution, graph.banks, timetable, unit).translate()) {
      return false;
    }
    if (LOGGED) {
      LoggerFactory.getLogger(Units.class)
          .debug(
              "At cycle {}, {} instructions from {} become {} bytes with {} entries, for {} units",
              core.cycle(),
              plan.members.size(),
              Words.hex(plan.roots.get(0).pc),
              unit.bytes,
              plan.entries.size(),
              planner.absorbed.size());
    }
    for (Unit absorbed : planner.absorbed) {
      retire(absorbed);
    }
    unit.patience = patience;
    all.add(unit);
    barIfInDoubt(unit);
    for (Place member : plan.members) {
      member.translated = true;
    }
    for (Place entry : plan.entries) {
      if (entry.entry == null) {
        entry.entry = unit.joinAt(entry);
      }
    }
    return true;
  }

  private void retire(Unit unit) {
    all.remove(unit);
    Objects.requireNonNull(unit.code).isBarred = true;
    unit.code = null;
    for (Place member : unit.plan.members) {
      member.translated = false;
      member.heat = member.wasStop ? -PATIENCE_WITH_STOPS * firstPatience : 0;
      if (member.entry != null && member.entry.unit == unit) {
        member.entry = null;
      }
    }
  }

  /** See {@link Runner#run}. */
  @Nullable Landing run(Join entry) {
    followStops();
    if (doubtsVersion != graph.doubtsVersion) {
      doubtsVersion = graph.doubtsVersion;
      refusals = 0;
      for (int i = 0; i < all.size(); i++) {
        barIfInDoubt(all.get(i));
      }
    }
    if (!entry.unit.mayRun() && ++refusals % REFUSALS_TO_RECONSIDER == 0) {
      graph.reconsider();
      if (refusals >= MOST_REFUSALS) {
        graph.outdate();
      }
    }
    return runner.run(entry);
  }

  private void barIfInDoubt(Unit unit) {
    Objects.requireNonNull(unit.code).isBarred = graph.hasDoubts() && isInDoubt(unit);
  }

  /** The size of the instruction after a way is part of its timing. */
  private boolean isInDoubt(Unit unit) {
    for (Place member : unit.plan.members) {
      if (member.inDoubt) {
        return true;
      }
    }
    for (Join join : unit.joins.values()) {
      for (Way way : join.ways) {
        if (way.place.inDoubt) {
          return true;
        }
      }
      if (timetable.landsInDoubt(join)) {
        return true;
      }
    }
    return false;
  }

  /** Gives up the units that would run past a breakpoint or a tripwire. */
  private void followStops() {
    if (stopsVersion != core.stopsVersion()) {
      stopsVersion = core.stopsVersion();
      for (int i = all.size() - 1; i >= 0; i--) {
        if (passesStop(all.get(i))) {
          retire(all.get(i));
        }
      }
    }
  }

  private boolean passesStop(Unit unit) {
    boolean passes = false;
    if (core.stopsIn(unit.lowestAddress, unit.span)) {
      for (Place member : unit.plan.members) {
        member.wasStop |= core.stopsAt(member.pc);
        passes |= core.stopsAt(member.pc);
      }
    }
    return passes;
  }
}
