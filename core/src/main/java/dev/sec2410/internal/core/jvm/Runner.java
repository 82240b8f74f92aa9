package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.timing.Tally;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs translated code, from unit to unit, for as long as it can. */
final class Runner {
  private static final int EXERCISES = Integer.getInteger("exercises", 64);
  private static final int CALLS_PER_EXERCISE = Integer.getInteger("calls", 32);

  private final FastForward core;
  private final int[] slots;
  private final Timetable timetable;
  private final Units units;

  /** What the last run left of its budget. */
  private long left;

  Runner(Execution execution, Timetable timetable, Units units) {
    this.timetable = timetable;
    this.units = units;
    core = execution.fastForward;
    slots = execution.registers.r;
  }

  /** Runs from an entry, at which the core is. Returns how that ended, or null if it cannot. */
  @Nullable Landing run(Join entry) {
    Landing landing = null;
    Join join = slots[Slots.NEGATIVE] == slots[Slots.NONZERO] ? entry : null;
    while (join != null && join.unit.code != null) {
      int room = core.room();
      Row row = room > 0 ? timetable.rowNow(join) : null;
      if (row == null || row.need > room) {
        break;
      }
      exercise(join.unit);
      long budget = Tally.budget(room);
      landing = runUnits(join, row.first - 1, budget);
      timetable.arrive(landing, budget, left);
      join = landing.way.end == Way.End.TIME ? landing.from.join : null;
      if (landing.taken >= landing.from.join.unit.patience) {
        units.judge(landing);
      }
    }
    return landing;
  }

  private Landing runUnits(Join entry, int entryCell, long budget) {
    Join join = entry;
    Translation code = Objects.requireNonNull(join.unit.code);
    int cell = entryCell;
    long tally = budget;
    while (true) {
      tally = code.run(join.entry, cell, tally);
      Landing landing = landingOf(code);
      int patience = join.unit.patience;
      join = landing.onward;
      if (join == null || join.unit.code == null) {
        join = link(landing);
      }
      code = join == null ? null : join.unit.code;
      if (++landing.taken >= patience || join == null || code == null) {
        left = tally;
        return landing;
      }
      cell = landing.cell;
    }
  }

  private Landing landingOf(Translation code) {
    Landing landing = timetable.landings[code.exit];
    if (landing != null && landing.way.end == Way.End.BRANCH) {
      while (landing != null && landing.pc != code.target - 1) {
        landing = landing.next;
      }
    }
    return landing != null ? landing : timetable.land(code.exit, code.target);
  }

  private @Nullable Join link(Landing landing) {
    landing.onward = null;
    Place place = landing.place;
    if (landing.way.end.crosses() && place != null && place.entry != null) {
      place.sought = true;
      timetable.link(landing, place.entry);
    }
    return landing.onward;
  }

  /**
   * Starts a young unit at each entry without time, which does nothing. HotSpot compiles only the
   * branches that it has seen taken, and begins again at each new one. And a method that is seldom
   * called it compiles twice, once to replace the running loop.
   */
  private void exercise(Unit unit) {
    if (unit.exercises < EXERCISES && unit.code != null) {
      unit.exercises++;
      int entries = unit.plan.entries.size();
      for (int call = Math.max(entries, CALLS_PER_EXERCISE); call > 0; call--) {
        unit.code.run(call % entries, Timetable.IDLE_CELL, -1);
      }
    }
  }
}
