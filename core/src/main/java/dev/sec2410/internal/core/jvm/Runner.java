package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.semantics.Slots;
import dev.sec2410.internal.core.timing.Tally;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs translated code, from unit to unit, for as long as it can. */
final class Runner {
  // Together, enough calls for HotSpot to compile a unit by its calls and not by its loops.
  private static final int EXERCISES = 64;
  private static final int CALLS_PER_EXERCISE = 32;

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
    while (join != null && join.unit.mayRun()) {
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
      if (landing.countdown <= 0) {
        units.judge(landing);
      }
    }
    return landing;
  }

  private Landing runUnits(Join join, int entryCell, long budget) {
    Translation code = Objects.requireNonNull(join.unit.code);
    long tally = code.run(join.entry, entryCell, budget);
    while (true) {
      Landing landing = timetable.landings[code.exit];
      if (landing == null || (landing.isComputed && landing.pc != code.target - 1)) {
        landing = search(code.exit, code.target);
      }
      code = landing.onward;
      if (code == null || code.isBarred) {
        code = link(landing);
      }
      if (--landing.countdown <= 0 || code == null) {
        left = tally;
        return landing;
      }
      tally = code.run(landing.entry, landing.cell, tally);
    }
  }

  /** Finds the landing for a target, and puts it first. */
  private Landing search(int cell, int target) {
    Landing before = timetable.landings[cell];
    while (before != null && before.next != null) {
      Landing landing = before.next;
      if (landing.pc == target - 1) {
        before.next = landing.next;
        landing.next = timetable.landings[cell];
        timetable.landings[cell] = landing;
        return landing;
      }
      before = landing;
    }
    return timetable.land(cell, target);
  }

  private @Nullable Translation link(Landing landing) {
    landing.onward = null;
    Place place = landing.place;
    if (landing.way.end.crosses()
        && place != null
        && place.entry != null
        && place.entry.unit.mayRun()) {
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
