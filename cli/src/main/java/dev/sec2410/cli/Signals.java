package dev.sec2410.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns Ctrl-C and SIGTERM into an interrupt of the command's thread. */
final class Signals {
  private static final Logger LOG = LoggerFactory.getLogger(Signals.class);

  /** A program such as timeout sends its signal twice at once. A person who insists is slower. */
  private static final long ECHO_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** A thread that writes to a pipe which nobody reads never comes to heed its interrupt. */
  private static final long PATIENCE_SECONDS = 3;

  private static final int KILLED = 130;

  private final Thread thread = Thread.currentThread();
  private final CountDownLatch ended = new CountDownLatch(1);
  private boolean areHandled;
  private boolean hasCome;
  private long firstAt;

  private Signals() {}

  /**
   * Lets a signal abort the command. That says where the firmware was and closes its files, and the
   * JVM then exits with 128 plus the signal's number.
   */
  static Signals abortThisThread() {
    Signals signals = new Signals();
    Runtime.getRuntime().addShutdownHook(new Thread(signals::abort));
    return signals;
  }

  private void abort() {
    if (ended.getCount() > 0) {
      thread.interrupt();
      awaitEnd();
    }
  }

  private boolean awaitEnd() {
    try {
      return ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException impatient) {
      return false;
    }
  }

  void commandHasEnded() {
    ended.countDown();
  }

  /**
   * From now on the command writes its files and chooses its status, which under a shutdown hook it
   * could not. By reflection, since javac warns of sun.misc.Signal and cannot be told not to.
   */
  void endRunInstead() {
    if (areHandled) {
      return;
    }
    areHandled = true;
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo((Runnable) this::handle);
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(run, 0, signal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException unavailable) {
      LOG.error("This JVM keeps its signals to itself, so Ctrl-C will write no files.");
    }
  }

  /** Each signal comes on a thread of its own. */
  private void handle() {
    boolean mustKill = isInsistent() || (!awaitEnd() && thread.isInterrupted());
    if (mustKill) {
      ended.countDown();
      System.exit(KILLED);
    }
  }

  private synchronized boolean isInsistent() {
    if (!hasCome) {
      hasCome = true;
      firstAt = System.nanoTime();
      thread.interrupt();
    }
    return System.nanoTime() - firstAt > ECHO_NANOS;
  }
}
