package dev.sec2410.internal.soc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private final List<Integer> results = new ArrayList<>();
  private final AtomicInteger open = new AtomicInteger();

  private void run(int threads, UnaryOperator<Integer> job) {
    Workers.<Integer, Integer>run(
        List.of(0, 1, 2),
        threads,
        () -> {
          open.incrementAndGet();
          return new Workers.Worker<>() {
            @Override
            public Integer run(Integer each) {
              return job.apply(each);
            }

            @Override
            public void close() {
              open.decrementAndGet();
            }
          };
        },
        results::add);
  }

  private static int await(CountDownLatch latch) {
    try {
      latch.await();
      return 0;
    } catch (InterruptedException interrupted) {
      throw new CancellationException();
    }
  }

  @Test
  void resultsKeepTheirOrderThoughTheFirstJobEndsLast() {
    CountDownLatch others = new CountDownLatch(2);
    run(
        2,
        job -> {
          if (job == 0) {
            return await(others);
          }
          others.countDown();
          return job;
        });
    assertThat(results).containsExactly(0, 1, 2);
    assertThat(open).hasValue(0);
  }

  @Test
  void aFailureComesInItsTurnAndEndsTheRest() {
    RuntimeException failure = new IllegalStateException();
    assertThatThrownBy(
            () ->
                run(
                    3,
                    job -> {
                      if (job == 1) {
                        throw failure;
                      }
                      return job == 0 ? 0 : await(new CountDownLatch(1));
                    }))
        .isSameAs(failure);
    assertThat(results).containsExactly(0);
    assertThat(open).hasValue(0);
  }

  @Test
  void anInterruptEndsAllAndStaysSet() {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                run(
                    1,
                    job -> {
                      caller.interrupt();
                      return await(new CountDownLatch(1));
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(open).hasValue(0);
  }
}
