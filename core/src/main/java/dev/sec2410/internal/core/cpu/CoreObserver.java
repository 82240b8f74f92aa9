package dev.sec2410.internal.core.cpu;

/**
 * Hears what the core does, and changes nothing. It may read the {@link Observation}, and must not
 * throw.
 */
public interface CoreObserver {
  /**
   * Whether it needs {@link #executed} and {@link #accessed}. While any observer does, the core
   * interprets every instruction, so that the registers are always current and no wait is skipped.
   */
  boolean hearsInstructions();

  /** An instruction has completed. One that is abandoned for an interrupt does not. */
  default void executed(Executed instruction) {}

  /** An instruction has faulted, and has not completed. */
  default void faulted(Executed instruction) {}

  /** The {@code b .} that was executed last has gone round again so many times. */
  default void repeated(int address, long times, long cyclesEach) {}

  /** One aligned transfer of data, of an exception frame or of a vector has been made. */
  default void accessed(int address, int size, boolean write, int value) {}

  /** As {@link #accessed}, for one that met a bus error. A read has no value. */
  default void refused(int address, int size, boolean write, int value) {}

  /** The stream of instructions ends here, for an exception's entry or return. */
  default void interrupted() {}

  /**
   * The first instruction of a handler has been requested.
   *
   * @param chained whether it takes the place of one that was returning
   */
  default void entered(int exception, boolean chained) {}

  /** An exception has returned, and its frame has been restored. */
  default void returned() {}

  /** The NVIC may have changed its mind on what {@link Observation#isRequested}. */
  default void requestsChanged() {}

  /** The core has slept up to the present cycle. */
  default void slept() {}

  /** The core's clock stands still, and time is about to pass without it. */
  default void suspended() {}

  /** The core has been reset, or held in reset up to the present cycle. */
  default void wasReset() {}
}
