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
  private static final int LEAST_LAPS = 2;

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

  /** The tags of the slots and cells that a lap changes. */
  private final int[] changed = new int[FIRST_POLL];

  private int changedCount;

  // The lap that the formulas are of, and whether they could be derived.
  private int derivedVersion = -1;
  private int derivedLength;
  private boolean understood;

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
    if (fitting < LEAST_LAPS || !understand()) {
      return 0;
    }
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
    return holdsFor(proven) ? proven : 0; // For the trends.
  }

  private boolean understand() {
    if (derivedVersion != lap.version || derivedLength != lap.length) {
      derivedVersion = lap.version;
      derivedLength = lap.length;
      understood = formulas.derive();
      if (understood) {
        findRelevant();
      }
    }
    return understood;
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
    changedCount = 0;
    for (int tag = 0; tag < FIRST_CELL + formulas.cellCount; tag++) {
      int result = resultOf(tag);
      boolean changes = !isUnknown(result) || f.leaf(result) != tag;
      matters[result] |= changes || tag >= FIRST_CELL;
      if (changes) {
        changed[changedCount++] = tag;
      }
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
    Trend after = trends[resultOf(tag)];
    return after.spread == 0
        && after.stride == before.stride
        && after.base == before.base + before.stride;
  }

  private LapFormulas.Cell cell(int tag) {
    return formulas.cells[tag - FIRST_CELL];
  }

  private int first(int tag) {
    return tag < FIRST_CELL ? lap.slotsAtStart[tag] : lap.reads[cell(tag).firstRead];
  }

  private int stride(int tag) {
    return (tag < FIRST_CELL ? slots[tag] : cell(tag).peek()) - first(tag);
  }

  /**
   * Passes the {@link #furtherLaps}. If it cannot tell all that the last one writes, it stops
   * before that one, which must then be run at once, and returns false.
   */
  boolean pass(int laps) {
    boolean whole = !formulas.hasOverlaps;
    for (int i = 0; i < changedCount; i++) {
      whole &= trends[resultOf(changed[i])].spread == 0;
    }
    int passed = whole ? laps : laps - 1;
    for (int i = 0; i < changedCount; i++) {
      int tag = changed[i];
      Trend result = trends[resultOf(tag)];
      int value = result.base + passed * result.stride;
      if (tag < FIRST_CELL) {
        slots[tag] = value;
      } else if (whole || cell(tag).isCarried) {
        cell(tag).set(value);
      }
    }
    core.pass(lap.tally, passed, slots[Instruction.PC], 0, lap.shape);
    core.recallBranch(lap.steps[lap.length - 1].pc);
    long recalled = Math.min((long) passed * lap.length, FastForward.HISTORY);
    int step = lap.length;
    for (int back = 1; back <= recalled; back++) {
      step = (step == 0 ? lap.length : step) - 1;
      core.recall(back, lap.steps[step].pc);
    }
    return whole;
  }

  /** The formula that a lap leaves in a slot or a cell. */
  private int resultOf(int tag) {
    return tag < FIRST_CELL ? f.slots[tag] : cell(tag).formula;
  }
}
