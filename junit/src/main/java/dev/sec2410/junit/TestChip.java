package dev.sec2410.junit;

import dev.sec2410.Sec2410;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.extension.InvocationInterceptor.Invocation;
import org.opentest4j.TestAbortedException;

/** One test's chip, from its first use to its closing. */
final class TestChip {
  private static final int PATIENCE_SECONDS = 5;

  private final Sec2410 chip;

  /** A test that never took the chip, such as a factory of scenarios, is not explained by it. */
  private volatile boolean handedOut;

  /** JUnit goes on at once after a time-out in a separate thread, which may still run the chip. */
  private final Semaphore idle = new Semaphore(1);

  TestChip(Sec2410 chip) {
    this.chip = chip;
  }

  Sec2410 handOut() {
    handedOut = true;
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
      failure.addSuppressed(new ChipReport(chip));
    }
    return failure;
  }

  /**
   * Closes the chip.
   *
   * @param ranToItsEnd whether the test did; if not, its faults had no fair chance to fire
   */
  void close(boolean ranToItsEnd) {
    try {
      closeOnceStopped();
    } catch (AssertionError neverFired) {
      if (ranToItsEnd) {
        throw explain(neverFired);
      }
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
