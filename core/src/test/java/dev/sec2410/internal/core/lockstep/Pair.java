package dev.sec2410.internal.core.lockstep;

import static org.assertj.core.api.Assertions.fail;

import dev.sec2410.internal.core.TestEngine;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.Pause;
import dev.sec2410.internal.core.state.SavedState;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One program on both engines. Whatever is done to one is done to the other, and then compared. */
final class Pair implements AutoCloseable {
  final Board unicorn;
  private final Board jvm;
  private final Program program;

  Pair(Program program, Function<Execution, Engine> jvmEngine) {
    this.program = program;
    unicorn = new Board(TestEngine.UNICORN, program);
    jvm = new Board(jvmEngine, program);
  }

  void change(Consumer<Board> change) {
    change.accept(unicorn);
    change.accept(jvm);
  }

  /** Returns what an action gives, which must be the same on both, as must their whole states. */
  <T> T compare(Function<Board, T> action) {
    long from = unicorn.cpu.time();
    T expected = action.apply(unicorn);
    T actual = action.apply(jvm);
    List<String> differences = SavedState.of(unicorn).differences(SavedState.of(jvm));
    if (!differences.isEmpty() || !Objects.equals(expected, actual)) {
      fail(
          "program %d, from tick %d: %s differ%nunicorn: %s %s%njvm: %s %s",
          program.seed, from, differences, expected, describe(unicorn), actual, describe(jvm));
    }
    return expected;
  }

  private static String describe(Board board) {
    return "at tick %d, after %d instructions, with %s%n%s"
        .formatted(
            board.cpu.time(),
            board.cpu.instructions(),
            IntStream.range(0, 16)
                .mapToObj(r -> "r%d=%x".formatted(r, board.cpu.debug().register(r)))
                .toList(),
            IntStream.of(board.cpu.debug().history())
                .mapToObj(at -> "  %x: %s%n".formatted(at, board.cpu.debug().disassemble(at)))
                .collect(Collectors.joining()));
  }

  Pause run(long ticks) {
    return compare(board -> board.runTo(board.cpu.time() + ticks));
  }

  void step() {
    compare(board -> board.cpu.step(board.cpu.time() + 10_000));
  }

  /** As {@link #step}, comparing only the registers and the time, which is much faster. */
  void stepLightly() {
    change(board -> board.cpu.step(board.cpu.time() + 10_000));
    if (!Arrays.equals(glance(unicorn), glance(jvm))) {
      compare(Pair::glance);
    }
  }

  private static long[] glance(Board board) {
    long[] values = new long[18];
    Arrays.setAll(values, i -> board.cpu.debug().register(i % 16));
    values[16] = board.cpu.debug().xpsr();
    values[17] = board.cpu.time();
    return values;
  }

  /** The share of an action's stores to data RAM that translated code made. */
  double translatedShare(Runnable action) {
    change(board -> board.storesHeard = 0);
    action.run();
    return 1 - (double) jvm.storesHeard / unicorn.storesHeard;
  }

  int laps() {
    return unicorn.peek(Operands.TABLES + Program.LAPS);
  }

  /** Runs some times round the loop, which the program must not leave. */
  void runLaps(int count, LongSupplier stretches) {
    int goal = laps() + count;
    long limit = unicorn.cpu.time() + 100_000 + count * 300_000L;
    while (laps() < goal) {
      Pause pause = run(stretches.getAsLong());
      if (pause != Pause.DEADLINE || unicorn.cpu.time() > limit) {
        fail("program %d has gone astray: %s %s", program.seed, pause, describe(unicorn));
      }
    }
  }

  /** Each state goes to the other engine. */
  Runnable save() {
    SavedState ofUnicorn = SavedState.of(unicorn);
    SavedState ofJvm = SavedState.of(jvm);
    return () -> {
      ofJvm.restoreInto(unicorn);
      ofUnicorn.restoreInto(jvm);
    };
  }

  @Override
  public void close() {
    change(Board::close);
  }
}
