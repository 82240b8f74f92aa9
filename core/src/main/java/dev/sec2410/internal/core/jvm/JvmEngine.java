package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.FastForward;
import dev.sec2410.internal.core.cpu.Interpreter;
import dev.sec2410.internal.core.cpu.Trap;
import org.jspecify.annotations.Nullable;

/**
 * Runs instructions in Java. docs/architecture.md explains the method; in short, the interpreter
 * runs the whole timing model, and whatever else runs only repeats what it has been seen to do.
 */
public final class JvmEngine implements Engine {
  /** About how many translated instructions run in the time of an interpreted one. */
  public static final int SPEED = 32;

  private static final int WARM_UP = Integer.getInteger("warm", 400);

  /** Code that is rewritten again and again waits longer each time, up to this factor. */
  private static final int MOST_RELUCTANCE = 64;

  private static final int COUNTERS = 2048;

  private final Execution execution;
  private final FastForward core;
  private final Interpreter interpreter;
  private final int warmUp;

  /** How often, by a hash of the address, code was entered that nothing was remembered of. */
  private final char[] arrivals = new char[COUNTERS];

  private int reluctance = 1;
  private @Nullable Memo memo;

  public JvmEngine(Execution execution) {
    this(execution, WARM_UP);
  }

  /** Creates one that translates what has run about so many times. */
  public JvmEngine(Execution execution, int warmUp) {
    this.execution = execution;
    this.warmUp = warmUp;
    core = execution.fastForward;
    interpreter = new Interpreter(execution);
    execution.code.onInvalidation(
        changed -> {
          if (memo != null && memo.graph.dependsOn(changed)) {
            forget();
          }
        });
  }

  private void forget() {
    memo = null;
    reluctance = Math.min(2 * reluctance, warmUp == 1 ? 1 : MOST_RELUCTANCE);
  }

  @Override
  public boolean run() throws Trap {
    boolean arrived = true;
    for (Decoded next = execution.next(); next != null; next = execution.next()) {
      Node node = arrived && isWarm() ? find(next) : null;
      if (node != null) {
        if (!follow(node)) {
          break;
        }
      } else if (interpreter.execute(next)) {
        arrived = hasBranched(next);
      } else {
        break;
      }
    }
    return true;
  }

  private boolean hasBranched(Decoded done) {
    return done.traits.branches() && interpreter.conditionHeld();
  }

  private boolean isWarm() {
    int counter = (execution.registers.pc() >>> 1) & (COUNTERS - 1);
    if (arrivals[counter] >= warmUp / 16) {
      return true;
    }
    arrivals[counter]++;
    return false;
  }

  private @Nullable Node find(Decoded next) {
    if (memo != null && memo.isFull()) {
      forget();
    }
    if (memo == null) {
      memo = new Memo(execution, warmUp * reluctance);
    }
    memo.units.followStops();
    return memo.graph.find(next, memo.graph.mode());
  }

  /**
   * Runs along the graph from a node, translated where it can be, until it loses the way.
   *
   * @return false if the core must take over
   */
  private boolean follow(Node start) throws Trap {
    Memo known = memo;
    Node node = start;
    long quietUntil = core.quietUntil();
    boolean wanted = true;
    boolean branched = false;
    while (known != null) {
      if (wanted || (branched && !node.translated)) {
        known.warm(node);
      }
      wanted = false;
      Exit exit = node.unit == null ? null : known.enter(node);
      if (exit != null) {
        node = exit.path.end;
        if (execution.next() == null) {
          return false;
        } else if (exit.reason == Exit.Reason.BORDER) {
          known.warm(node);
        } else if (exit.reason == Exit.Reason.GUARD) {
          wanted = true;
        } else if (core.room() >= node.need) {
          continue;
        }
      }

      long tally = core.tally();
      long cycle = core.cycle();
      if (!interpreter.execute(node.decoded)) {
        return false;
      }
      int variant = known.graph.variantOf(node, interpreter);
      if (variant == TimingGraph.UNREPEATABLE || memo != known) {
        return true;
      }
      Decoded next = execution.next();
      if (next == null || core.cycle() >= quietUntil) {
        return next != null;
      }
      branched = hasBranched(node.decoded);
      int target = branched ? execution.registers.pc() | 1 : Edge.NO_BRANCH;
      Edge edge = node.edge(variant, target);
      if (edge == null && core.cycle() - cycle < Memo.LONGEST_EDGE && (!branched || isWarm())) {
        edge = known.learn(node, variant, target, next, core.tally() - tally);
      }
      if (edge == null) {
        return true;
      }
      edge.count++;
      node = edge.to;
    }
    return true;
  }

  @Override
  public void close() {
    memo = null;
  }
}
