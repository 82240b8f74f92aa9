package dev.sec2410.junit;

import dev.sec2410.Outcome;
import dev.sec2410.RunException;
import dev.sec2410.Sec2410;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.InvocationInterceptor.Invocation;
import org.opentest4j.TestAbortedException;

/** One test's chip, from its first use to its closing. */
final class TestChip {
  private static final int PATIENCE_SECONDS = 5;
  private static final String HIDDEN_FIRMWARE =
      "The nearest @WithChip counts, whole. It names no firmware, and hides one that does: name the"
          + " firmware in it too.";

  private final Sec2410 chip;
  private final Onlookers onlookers;
  private final boolean hidesFirmware;

  /** A test that never took the chip, such as a factory of scenarios, is not explained by it. */
  private volatile boolean handedOut;

  /** JUnit goes on at once after a time-out in a separate thread, which may still run the chip. */
  private final Semaphore idle = new Semaphore(1);

  TestChip(Sec2410 chip, Onlookers onlookers, boolean hidesFirmware) {
    this.hidesFirmware = hidesFirmware;
    this.onlookers = onlookers;
    this.chip = chip;
  }

  Sec2410 handOut() {
    if (!handedOut) {
      handedOut = true;
      onlookers.start(chip);
    }
    return chip;
  }

  /** Runs a method of the test. */
  void lendTo(Invocation<Void> method) throws Throwable {
    boolean taken = idle.tryAcquire();
    try {
      method.proceed();
    } finally {
      if (taken) {
        idle.release();
      }
    }
  }

  /** Adds the chip's present state to a failure, and returns the failure. */
  <T extends Throwable> T explain(T failure) {
    if (handedOut && !(failure instanceof TestAbortedException) && awaitIdle()) {
      if (hidesFirmware && (failure + " " + chip.result()).contains("given no firmware")) {
        failure.addSuppressed(new ChipReport(HIDDEN_FIRMWARE));
      }
      failure.addSuppressed(new ChipReport(chip));
      onlookers.showFailure(failure.toString());
    }
    return failure;
  }

  /**
   * Closes the chip.
   *
   * @param failure what ended the test early, so that its faults had no fair chance to fire
   */
  void close(@Nullable Throwable failure) {
    try (onlookers) {
      try {
        closeOnceStopped();
      } catch (AssertionError neverFired) {
        if (failure == null) {
          settle(neverFired);
          throw explain(neverFired);
        }
      }
      settle(failure);
    }
  }

  private void settle(@Nullable Throwable failure) {
    if (failure == null || failure instanceof TestAbortedException) {
      onlookers.settle(Outcome.PASSED, "");
    } else if (failure instanceof RunException run && run.result().outcome() != Outcome.PASSED) {
      onlookers.settle(run.result().outcome(), String.valueOf(run.getMessage()));
    } else {
      onlookers.settle(Outcome.FAILED, failure.toString());
    }
  }

  /** A thread that {@code assertTimeoutPreemptively} has interrupted takes a moment to stop. */
  private void closeOnceStopped() {
    for (int millis = 0; millis < PATIENCE_SECONDS * 1000; millis++) {
      try {
        chip.close();
        return;
      } catch (IllegalStateException stillRunning) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      }
    }
    chip.close();
  }

  private boolean awaitIdle() {
    boolean interrupted = Thread.interrupted();
    try {
      boolean taken = idle.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS);
      if (taken) {
        idle.release();
      }
      return taken;
    } catch (InterruptedException again) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
