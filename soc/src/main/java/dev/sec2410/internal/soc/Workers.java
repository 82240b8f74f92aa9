package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.util.HeldFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Runs independent jobs on several threads, and hands on their results in a stable order. */
public final class Workers {
  /** One thread's means of doing jobs, such as a chip. */
  public interface Worker<J, R> extends AutoCloseable {
    R run(J job);

    @Override
    default void close() {}
  }

  private Workers() {}

  /** As many threads as the host has cores. */
  public static int allCores() {
    return Runtime.getRuntime().availableProcessors();
  }

  /**
   * Does the jobs, and returns when every thread has ended. What a job throws is thrown here, in
   * its turn, and ends the rest.
   *
   * @param results runs on the caller's thread, in the order of the jobs
   */
  public static <J, R> void run(
      List<J> jobs, int threads, Supplier<Worker<J, R>> workers, Consumer<R> results) {
    // Only those under way are kept, as a campaign may have a million jobs.
    Map<Integer, CompletableFuture<R>> open = new ConcurrentHashMap<>();
    IntFunction<CompletableFuture<R>> outcomes =
        index -> open.computeIfAbsent(index, first -> new CompletableFuture<>());
    AtomicInteger next = new AtomicInteger();
    List<Thread> started = new ArrayList<>();
    try {
      for (int i = 0; i < Math.min(threads, jobs.size()); i++) {
        Thread thread =
            new Thread(() -> work(jobs, outcomes, next, workers), "sec2410-worker-" + i);
        thread.setDaemon(true);
        thread.start();
        started.add(thread);
      }
      for (int index = 0; index < jobs.size(); index++) {
        results.accept(await(outcomes.apply(index)));
        open.remove(index);
      }
    } finally {
      next.set(jobs.size());
      started.forEach(Thread::interrupt);
      started.forEach(Workers::join);
    }
  }

  private static <J, R> void work(
      List<J> jobs,
      IntFunction<CompletableFuture<R>> outcomes,
      AtomicInteger next,
      Supplier<Worker<J, R>> workers) {
    int index = next.getAndIncrement();
    try (Worker<J, R> worker = workers.get()) {
      for (; index < jobs.size(); index = next.getAndIncrement()) {
        outcomes.apply(index).complete(worker.run(jobs.get(index)));
      }
    } catch (Throwable failure) {
      if (index < jobs.size()) {
        outcomes.apply(index).completeExceptionally(failure);
      }
    }
  }

  private static <R> R await(CompletableFuture<R> outcome) {
    try {
      return outcome.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The run was interrupted.");
    } catch (ExecutionException failed) {
      HeldFailure failure = new HeldFailure();
      failure.hold(Objects.requireNonNull(failed.getCause()));
      failure.rethrow();
      throw new IllegalStateException(failed);
    }
  }

  /** A worker heeds its interrupt within 10 ms of chip time. */
  private static void join(Thread thread) {
    boolean interrupted = Thread.interrupted();
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException again) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
