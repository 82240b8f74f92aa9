package dev.sec2410.internal.core.jvm;

import static java.util.Objects.requireNonNull;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.DryRun;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.timing.Costs;
import dev.sec2410.internal.core.timing.Shape;
import dev.sec2410.internal.core.timing.Tally;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The timing model, memoised: for each way through translated code and each shape of the pipeline
 * at its start, a cell with what the way takes and the row that follows. It holds no rule of timing
 * itself, but asks a {@link DryRun}.
 *
 * <p>While code runs, its tally has the {@link Row#need} of the present row taken off in advance.
 * So the time is up when the tally turns negative.
 */
final class Timetable {
  /** A row's number fits a {@code char}. */
  private static final int MOST_CELLS = 1 << 16;

  /** Room behind the last row lets the JVM see that no index can be too large. */
  static final int MOST_WAYS = 1 << 11;

  /** It takes no time and leads nowhere. */
  static final int IDLE_CELL = 0;

  static final int TRAIL_MASK = FastForward.HISTORY - 1;

  // What translated code reads: each cell's tally, and the first cell of the row after it.
  final long[] tallies = new long[MOST_CELLS + MOST_WAYS];
  final char[] successors = new char[MOST_CELLS + MOST_WAYS];

  /** What it writes: the last cells, each at the count of instructions with which it ended. */
  final short[] trail = new short[FastForward.HISTORY];

  final @Nullable Landing[] landings = new Landing[MOST_CELLS];

  private final FlowGraph graph;
  private final FastForward core;
  private final DryRun dryRun;
  private final Shape captured = new Shape();
  private final Map<Shape, Shape> shapes = new HashMap<>();

  // By cell: its row, unless it is a landing's own; its last instructions; whether it branches.
  private final List<@Nullable Row> rows = new ArrayList<>();
  private final int[][] addresses = new int[MOST_CELLS + 1][];
  private final BitSet branches = new BitSet();

  private final List<Row> unfinished = new ArrayList<>();

  Timetable(Execution execution, FlowGraph graph) {
    this.graph = graph;
    core = execution.fastForward;
    dryRun = new DryRun(execution);
    addCell(null, null);
  }

  /** Once it is, no code may run, as a row may be incomplete. */
  boolean isFull() {
    return rows.size() > MOST_CELLS - MOST_WAYS - 1;
  }

  private int addCell(@Nullable Row row, @Nullable Way way) {
    if (way != null && way.path != null) {
      addresses[rows.size()] = way.lastAddresses();
      branches.set(rows.size(), way.path.branches());
    }
    rows.add(row);
    return rows.size() - 1;
  }

  /** The row of the core as it is, with all that can follow. Null if there can be none. */
  @Nullable Row rowNow(Join join) {
    return core.capture(captured) ? completeRow(join, captured) : null;
  }

  private @Nullable Row completeRow(Join join, Shape shape) {
    Row row = isFull() ? null : row(join, shape);
    for (int i = 0; i < unfinished.size() && !isFull(); i++) {
      timeWays(unfinished.get(i));
    }
    for (int i = 0; i < unfinished.size() && !isFull(); i++) {
      findNeed(unfinished.get(i));
    }
    for (int i = 0; i < unfinished.size() && !isFull(); i++) {
      reserveNeeds(unfinished.get(i));
    }
    unfinished.clear();
    return isFull() ? null : row;
  }

  private Row row(Join join, Shape shape) {
    for (int i = 0; i < join.rows.size(); i++) {
      if (join.rows.get(i).shape.equals(shape)) {
        return join.rows.get(i);
      }
    }
    Row row = new Row(join, intern(shape), addCell(null, null) + 1);
    for (Way way : join.ways) {
      addCell(row, way.end == Way.End.JOIN ? way : null);
    }
    join.rows.add(row);
    unfinished.add(row);
    return row;
  }

  private Shape intern(Shape shape) {
    Shape known = shapes.get(shape);
    if (known == null) {
      known = shape.copy();
      shapes.put(known, known);
    }
    return known;
  }

  private void timeWays(Row row) {
    for (int i = 0; i < row.join.ways.size() && !isFull(); i++) {
      Way way = row.join.ways.get(i);
      if (way.end == Way.End.BRANCH) {
        // No other target can take longer to fetch than the most that fetch can stall.
        tallies[row.first + i] =
            time(row, way, way.place.pc, null) - Tally.budget(2 * Costs.MOST_STALL_CYCLES);
      } else if (way.end == Way.End.JOIN || way.end == Way.End.BORDER) {
        tallies[row.first + i] = time(row, way, way.place.pc, way.place);
      }
      if (way.end == Way.End.JOIN) {
        successors[row.first + i] = (char) row(row.join.unit.joinAt(way.place), captured).first;
      }
    }
  }

  private int findNeed(Row row) {
    if (row.need == Row.UNKNOWN) {
      for (int i = 0; i < row.join.ways.size(); i++) {
        Row next = rows.get(successors[row.first + i]);
        int after = next == null || next.join.entry != Join.NO_ENTRY ? 0 : findNeed(next);
        row.need = Math.max(row.need, Tally.cycles(tallies[row.first + i]) + after);
      }
    }
    return row.need;
  }

  private void reserveNeeds(Row row) {
    tallies[row.first - 1] = -Tally.budget(row.need);
    successors[row.first - 1] = (char) row.first;
    for (int cell = row.first; cell < row.first + row.join.ways.size(); cell++) {
      Row next = rows.get(successors[cell]);
      if (next != null) {
        tallies[cell] += Tally.budget(row.need - next.need);
      }
    }
  }

  /** Returns the tally of a way to an address, and leaves its last shape in {@link #captured}. */
  private long time(Row row, Way way, int pc, @Nullable Place end) {
    dryRun.begin(row.shape, row.join.place.pc, row.join.place.mode);
    if (way.path != null) {
      time(way.path, way.detail, pc | 1);
    }
    if (end != null) {
      dryRun.await(end.decoded);
    }
    return dryRun.end(captured, pc);
  }

  private void time(Path path, int detail, int next) {
    Place place = path.place();
    Decoded decoded = place.decoded;
    if (path.before() != null) {
      time(path.before(), 0, place.pc | 1);
    }
    dryRun.await(decoded);
    if (path.variant() == Edge.CONDITION_FAILED) {
      dryRun.fail(decoded, place.itState);
      return;
    }
    if (decoded.transfers != 0) {
      dryRun.access(decoded, graph.banks.get(path.variant()).region(), detail);
    }
    if (decoded.traits.branches()) {
      dryRun.branch(decoded, next);
    } else if (decoded.transfers == 0) {
      dryRun.compute(
          decoded, place.itState, Costs.dependsOnOperands(decoded.op) ? detail : decoded.cycles);
    }
  }

  /** Whether a computed branch from a join has been timed to an instruction that is in doubt. */
  boolean landsInDoubt(Join join) {
    for (int i = 0; i < join.rows.size(); i++) {
      int first = join.rows.get(i).first;
      for (int cell = first; cell < first + join.ways.size(); cell++) {
        for (Landing landing = landings[cell]; landing != null; landing = landing.next) {
          if (landing.place != null && landing.place.inDoubt) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Works out a landing that was not among the {@link #landings}. */
  Landing land(int cell, int target) {
    Row row = requireNonNull(rows.get(cell));
    Way way = row.join.ways.get(cell - row.first);
    boolean computed = way.end == Way.End.BRANCH;
    Place place = computed ? graph.at(target, way.place.mode) : way.place;
    int pc = computed ? target & ~1 : way.place.pc;
    long tally = time(row, way, pc, place);
    if (Tally.cycles(tally) > row.need) {
      throw new IllegalStateException("translated code has taken longer than it said it could");
    }
    Landing landing = new Landing(row, way, pc, place, intern(captured), tally, addCell(null, way));
    landing.recount(core.progress());
    landing.next = landings[cell];
    landings[cell] = landing;
    return landing;
  }

  /** Makes a landing's cell lead into a join, if there is room. */
  void link(Landing landing, Join join) {
    Row row = completeRow(join, landing.shape);
    if (row != null) {
      tallies[landing.cell] = landing.tally + Tally.budget(landing.from.need - row.need);
      successors[landing.cell] = (char) row.first;
      landing.onward = join.unit.code;
      landing.entry = join.entry;
    }
  }

  /** Brings the core to a landing, at which a run that began with a budget has left a tally. */
  void arrive(Landing landing, long budget, long left) {
    long tally = left + Tally.budget(landing.from.need) + landing.tally - budget;
    int passed = Tally.instructions(tally);
    if (passed == 0) {
      return;
    } else if (landing.way.path != null) {
      trail[passed & TRAIL_MASK] = (short) landing.cell;
    }
    Place place = landing.place;
    core.pass(tally, 1, landing.pc, place == null ? 0 : place.itState, landing.shape);
    int wanted = Math.min(passed, FastForward.HISTORY);
    int back = 0;
    while (back < wanted) {
      int cell = (char) trail[(passed - back) & TRAIL_MASK];
      int[] last = addresses[cell];
      if (back == 0 && branches.get(cell)) {
        core.recallBranch(last[0]);
      }
      for (int i = 0; i < last.length && back < wanted; i++) {
        core.recall(++back, last[i]);
      }
    }
  }
}
