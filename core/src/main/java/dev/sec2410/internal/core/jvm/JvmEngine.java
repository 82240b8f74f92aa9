package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.Interpreter;
import dev.sec2410.internal.core.cpu.Trap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs instructions in Java: it interprets, notes in a {@link FlowGraph} what warm code does, and
 * translates what is hot. docs/architecture.md explains the method.
 */
public final class JvmEngine implements Engine {
  /** About how many translated instructions run in the time of an interpreted one. */
  public static final int SPEED = 32;

  /** Translating an instruction costs about as much as interpreting it so many times. */
  private static final int WARM_UP = 400;

  /** Code that is rewritten again and again waits longer each time, up to this factor. */
  private static final int MOST_RELUCTANCE = 64;

  /** A graph has not paid if it has lasted for less effort than this many warm-ups. */
  private static final long BRIEF = 10_000;

  /**
   * A place that is missed only once in so much effort waits for more warm-ups, until it has cost
   * as much as HotSpot's compiling it will.
   */
  private static final int RARE = 8000;

  private static final int ROUNDS_IF_RARE = 32;

  /** An interrupt can return anywhere, which is no reason for a second translation. */
  private static final int RARE_AGAIN = 300;

  private static final int COUNTERS = 2048;

  private final Execution execution;
  private final Interpreter interpreter;
  private final int warmUp;

  /** How often, by a hash of the address, code was entered that nothing was remembered of. */
  private final char[] arrivals = new char[COUNTERS];

  private int hot;
  private long graphSince;

  // All that is remembered of the code. It is dropped whole when it is spent.
  private @Nullable FlowGraph graph;
  private @Nullable Units units;

  public JvmEngine(Execution execution) {
    this(execution, WARM_UP);
  }

  /** Creates one that translates what has run about so many times. */
  public JvmEngine(Execution execution, int warmUp) {
    this.execution = execution;
    this.warmUp = warmUp;
    hot = warmUp;
    interpreter = new Interpreter(execution);
    execution.code.onInvalidation(this::codeChanged);
  }

  private void codeChanged(Memory memory, int offset) {
    if (graph != null) {
      graph.doubt(memory, offset);
    }
  }

  private void forget() {
    boolean wasBrief = execution.fastForward.effort() - graphSince < BRIEF * hot;
    hot = wasBrief ? Math.min(2 * hot, MOST_RELUCTANCE * warmUp) : warmUp;
    Arrays.fill(arrivals, (char) 0);
    close();
  }

  @Override
  public boolean run() throws Trap {
    boolean arrived = true;
    for (Decoded next = execution.next(); next != null; next = execution.next()) {
      FlowGraph known = arrived && isWarm() ? graph() : null;
      Place place = known == null ? null : known.here();
      boolean goesOn =
          (known == null || place == null) ? interpreter.execute(next) : follow(known, place);
      if (!goesOn) {
        break;
      }
      arrived = place != null || hasBranched(next);
    }
    return true;
  }

  private boolean hasBranched(Decoded done) {
    return done.traits.branches() && interpreter.conditionHeld();
  }

  private boolean isWarm() {
    int counter = (execution.registers.pc() >>> 1) & (COUNTERS - 1);
    if (arrivals[counter] >= hot / 64) {
      return true;
    }
    arrivals[counter]++;
    return false;
  }

  private boolean isSpent(FlowGraph known) {
    return known.isSpent() || (units != null && units.timetable.isFull());
  }

  private FlowGraph graph() {
    if (graph != null && isSpent(graph)) {
      forget();
    }
    if (graph == null) {
      graph = new FlowGraph(execution);
      graphSince = execution.fastForward.effort();
    }
    return graph;
  }

  /**
   * Runs along the graph from a place, translated where it can be, until it loses the way.
   *
   * @return false if the core must take over
   */
  private boolean follow(FlowGraph known, Place start) throws Trap {
    Place place = start;
    boolean missed = true;
    while (true) {
      if (missed) {
        warm(known, place, place != start);
      }
      Landing landing = place.entry == null ? null : enter(known, place.entry);
      if (landing != null) {
        place = landing.place;
        if (place == null || execution.next() == null || place.inDoubt) {
          return true;
        } else if (landing.way.end.crosses()) {
          missed = true;
          continue;
        }
      }
      if (!interpreter.execute(place.decoded)) {
        return false;
      }
      Edge edge = execution.next() == null ? null : known.follow(place, interpreter);
      if (edge == null || edge.to.inDoubt || isSpent(known)) {
        return true;
      } else if (edge.target != Edge.NO_BRANCH && edge.count == 1 && !isWarm()) {
        return true;
      }
      place = edge.to;
      // Where the time was short, the code exists, and what the interpreter does is no miss.
      missed =
          (landing != null && landing.way.end == Way.End.GUARD)
              || (edge.target != Edge.NO_BRANCH && !place.translated);
    }
  }

  private void warm(FlowGraph known, Place place, boolean sought) {
    // A long run of hot code needs several units, which should not each wait their turn.
    boolean overdue =
        !place.translated
            && place.heat >= 0
            && place.slowRounds == 0
            && place.edges != null
            && place.edges.count > hot;
    if (place.entry != null || (++place.heat <= hot && !overdue)) {
      return;
    }
    long every = (execution.fastForward.effort() - place.heatedSince) / hot;
    place.heatedSince = execution.fastForward.effort();
    place.heat = 0;
    boolean pays =
        (place.translated && !sought)
            ? every < RARE_AGAIN
            : (every < RARE || ++place.slowRounds >= ROUNDS_IF_RARE);
    if (pays) {
      place.heat = -8 * hot; // For when nothing comes of it.
      if (units == null) {
        units = new Units(execution, known, hot);
      }
      units.startAt(place);
    }
  }

  private @Nullable Landing enter(FlowGraph known, Join entry) {
    return (units == null || entry.place.mode != known.mode()) ? null : units.run(entry);
  }

  @Override
  public void close() {
    graph = null;
    units = null;
  }
}
