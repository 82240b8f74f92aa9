package dev.sec2410.internal.core.cpu;

/**
 * Executes ordinary instructions, and reports each to the {@link Execution}, which owns time and
 * the PC. Fetching, exceptions and every instruction that {@link Decoded#needsCore} are not its
 * job.
 */
public interface Engine extends AutoCloseable {
  /**
   * Runs from PC until {@link Execution#next} says to stop, or until it chooses to. The registers
   * are current when it returns, also by an exception.
   *
   * @return false if it leaves the load or store at PC, whose condition holds, to the core
   * @throws Trap if the instruction at PC faulted and has changed no register
   */
  boolean run() throws Trap;

  @Override
  void close();
}
