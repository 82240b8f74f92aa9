package dev.sec2410.internal.core.waiting;

import static dev.sec2410.internal.core.waiting.LapFormulas.FIRST_CELL;
import static dev.sec2410.internal.core.waiting.LapFormulas.FIRST_POLL;
import static java.util.Objects.requireNonNull;

import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.semantics.Formulas;
import dev.sec2410.internal.core.semantics.Operator;
import dev.sec2410.internal.core.time.Forecast;
import dev.sec2410.internal.core.timing.Tally;
import java.util.Arrays;

/**
 * Proves how many laps will go as the recorded one did, which is lap 0. It assumes that each
 * register and variable that a lap takes over goes on changing by what it has just changed by, and
 * checks that the lap's formulas hand on just that. The rest is induction.
 */
final class Outlook {
  /** Fewer are not worth skipping. */
  private static final int LEAST_LAPS = 4;

  private final Lap lap;
  private final LapFormulas formulas;
  private final Formulas f;
  private final FastForward core;
  private final int[] slots;
  private Trend[] trends = {};
  private boolean[] matters = {};

  /** The formulas that a decision or a result depends on, the last first. */
  private int[] relevant = {};

  private int relevantCount;

  Outlook(Execution execution, Lap lap) {
    this.lap = lap;
    core = execution.fastForward;
    slots = execution.registers.r;
    formulas = new LapFormulas(lap);
    f = formulas.f;
  }

  /** How many more laps like the one that has just ended fit before anything else happens. */
  int furtherLaps() {
    long fitting = core.quietCycles() / Tally.cycles(lap.tally);
    if (fitting < LEAST_LAPS || !formulas.derive()) {
      return 0;
    }
    findRelevant();
    int refuted = (int) Math.min(fitting, Integer.MAX_VALUE);
    if (holdsFor(refuted)) {
      return refuted;
    } else if (!holdsFor(LEAST_LAPS)) {
      return 0;
    }
    int proven = LEAST_LAPS;
    while (refuted - proven > 1) {
      int middle = (int) Math.min((proven + refuted) >>> 1, 16L * proven);
      if (holdsFor(middle)) {
        proven = middle;
      } else {
        refuted = middle;
      }
    }
    return proven;
  }

  private void findRelevant() {
    int size = f.size();
    if (trends.length < size) {
      trends = new Trend[2 * size];
      Arrays.setAll(trends, i -> new Trend());
      matters = new boolean[2 * size];
      relevant = new int[2 * size];
    }
    Arrays.fill(matters, 0, size, false);
    for (int i = 0; i < formulas.decisionCount; i++) {
      matters[formulas.decisions[i]] = true;
    }
    for (int slot = 0; slot < FIRST_CELL; slot++) {
      matters[f.slots[slot]] |= f.slots[slot] != slot;
    }
    for (int i = 0; i < formulas.cellCount; i++) {
      matters[formulas.cells[i].formula] = true;
    }
    relevantCount = 0;
    for (int formula = size - 1; formula >= 0; formula--) {
      if (matters[formula] || isPoll(formula)) {
        relevant[relevantCount++] = formula;
        if (f.operator(formula) != null) {
          matters[f.left(formula)] = true;
          matters[f.right(formula)] = true;
        }
      }
    }
  }

  private boolean holdsFor(int laps) {
    long end = core.timeOf(core.cycle() + (long) laps * Tally.cycles(lap.tally));
    for (int i = relevantCount - 1; i >= 0; i--) {
      int formula = relevant[i];
      Operator operator = f.operator(formula);
      int leaf = f.leaf(formula);
      if (operator != null) {
        trends[formula].derive(operator, trends[f.left(formula)], trends[f.right(formula)], laps);
      } else if (f.isConstant(formula)) {
        trends[formula].set(leaf, 0, 0);
      } else if (leaf < FIRST_POLL) {
        trends[formula].set(first(leaf), stride(leaf), 0);
      } else if (!forecast(lap.steps[leaf - FIRST_POLL], end, trends[formula])) {
        return false;
      }
    }
    for (int i = 0; i < formulas.decisionCount; i++) {
      if (!trends[formulas.decisions[i]].isSteady()) {
        return false;
      }
    }
    for (int i = 0; i < relevantCount; i++) {
      if (isCarried(relevant[i]) && !isHandedOn(relevant[i])) {
        return false;
      }
    }
    return true;
  }

  private boolean forecast(Lap.Step poll, long end, Trend trend) {
    Forecast forecast = requireNonNull(poll.forecast);
    int value = lap.reads[poll.firstRead];
    long each = forecast.stepsIn(Tally.cycles(lap.tally), core.clock());
    long steps = forecast.stepsBy(end);
    if (each >= 0) {
      trend.set(value, (int) each * forecast.direction(), 0);
    } else {
      trend.set(forecast.direction() < 0 ? value - (int) steps : value, 0, steps);
    }
    return forecast.reaches(end);
  }

  private boolean isUnknown(int formula) {
    return f.operator(formula) == null && !f.isConstant(formula);
  }

  private boolean isPoll(int formula) {
    return isUnknown(formula) && f.leaf(formula) >= FIRST_POLL;
  }

  private boolean isCarried(int formula) {
    return isUnknown(formula) && f.leaf(formula) < FIRST_POLL;
  }

  private boolean isHandedOn(int carried) {
    int tag = f.leaf(carried);
    Trend before = trends[carried];
    Trend after = trends[tag < FIRST_CELL ? f.slots[tag] : cell(tag).formula];
    return after.spread == 0
        && after.stride == before.stride
        && after.base == before.base + before.stride;
  }

  private LapFormulas.Cell cell(int tag) {
    return formulas.cells[tag - FIRST_CELL];
  }

  private int first(int tag) {
    return tag < FIRST_CELL ? lap.slotsAtStart[tag] : cell(tag).first;
  }

  private int stride(int tag) {
    return (tag < FIRST_CELL ? slots[tag] : cell(tag).peek()) - first(tag);
  }

  /**
   * Passes all but the last of the {@link #furtherLaps}. That one must be run, since it writes the
   * registers and variables that no lap takes over.
   */
  void passAllBut(int lastLap) {
    for (int i = 0; i < relevantCount; i++) {
      int tag = f.leaf(relevant[i]);
      if (isCarried(relevant[i]) && stride(tag) != 0) {
        int value = first(tag) + lastLap * stride(tag);
        if (tag < FIRST_CELL) {
          slots[tag] = value;
        } else {
          cell(tag).poke(value);
        }
      }
    }
    core.pass(lap.tally, lastLap - 1, slots[Instruction.PC], 0, lap.shape);
    long passed = Math.min((lastLap - 1L) * lap.length, FastForward.HISTORY);
    for (int back = 1; back <= passed; back++) {
      core.recall(back, lap.steps[Math.floorMod(-back, lap.length)].pc);
    }
  }
}
