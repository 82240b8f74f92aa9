package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.timing.Pipeline;
import dev.sec2410.internal.core.timing.Port;
import dev.sec2410.internal.core.timing.Shape;

/**
 * Times instructions that nobody executes, on a pipeline of its own, as {@link Execution} would.
 * They must be fetched over ICode and access plain memory, so that no device takes part.
 */
public final class DryRun {
  private final Pipeline pipeline;
  private int settings;
  private long start;
  private long instructions;

  public DryRun(Execution execution) {
    pipeline = new Pipeline(new FetchPath(execution.bus));
  }

  /** Starts from a shape, under some {@link FastForward#settings}. */
  public void begin(Shape shape, int pc, int underSettings) {
    pipeline.resume(shape, pc, 0, 0);
    settings = underSettings;
    start = pipeline.tally(instructions);
  }

  /** Times an instruction whose condition fails. */
  public void fail(Decoded next, int itState) {
    if (itState == 0) {
      compute(next, itState, next.cycles);
    } else {
      pipeline.skip(next.traits);
      instructions++;
    }
  }

  public void compute(Decoded next, int itState, int cycles) {
    pipeline.execute(
        next.traits, cycles, itState != 0 || (settings & FastForward.NEVER_FOLDS) != 0);
    instructions++;
  }

  /** Times a load or store, so many bytes past an aligned address. */
  public void access(Decoded next, Region region, int misalignment) {
    boolean buffered = next.mayBeBuffered && (settings & FastForward.NEVER_BUFFERS) == 0;
    pipeline.beginAccess(next.traits, Port.of(region.base()), region.arbiter(), buffered);
    for (int beat = next.beatsAt(misalignment); beat > 0; beat--) {
      pipeline.transfer(region.waitStates());
    }
    instructions++;
  }

  /** Times a taken branch. If it is a load, that must have been timed as an {@link #access}. */
  public void branch(Decoded next, int target) {
    if (next.transfers != 0) {
      pipeline.branchAfterLoad(next.traits, target);
    } else {
      pipeline.branch(next.traits, target);
      instructions++;
    }
  }

  /** Waits until an instruction has been fetched. */
  public void await(Decoded next) {
    pipeline.awaitInstruction(next.size, Preemption.NEVER);
  }

  /** Captures the shape before the instruction at an address, and returns the tally so far. */
  public long end(Shape into, int pc) {
    pipeline.capture(into, pc);
    return pipeline.tally(instructions) - start;
  }
}
