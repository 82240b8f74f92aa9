package dev.sec2410;

import dev.sec2410.internal.core.profile.ProfileData;
import dev.sec2410.internal.core.profile.ProfileText;
import dev.sec2410.internal.core.util.SimilarNames;
import dev.sec2410.internal.soc.OutputFiles;
import dev.sec2410.internal.soc.ProfileRecorder;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Where a chip's cycles go. Nothing is sampled: each of the core's cycles is booked once, and the
 * run takes the same cycles as without it. It can be read between two runs, and after the chip is
 * closed.
 *
 * <pre>{@code
 * Profile profile = Profile.start(chip);
 * chip.run();
 * assertThat(profile.function("crc32").total()).isLessThan(1000);
 * }</pre>
 */
public final class Profile {
  /** What a function spends a cycle on. */
  public enum Cause {
    /** An instruction's first cycle. */
    EXECUTE,
    /** The further cycles of a multiply, a divide, a barrier or a semihosting call. */
    MULTI_CYCLE,
    /** Those of a load or store, as on a free bus without wait states. */
    LOAD_STORE,
    /** Wait states, and waiting for the write buffer or an arbiter. */
    BUS_WAIT,
    /** Waiting for the last instruction's result, to use it as an address. */
    INTERLOCK,
    /** Refilling the pipeline after a taken branch. */
    BRANCH,
    /** Any longer wait for an instruction, as from SPI flash. */
    FETCH,
    /** An exception's entry and return, and an instruction that it cuts short. */
    EXCEPTION
  }

  /**
   * One function's share. A name such as {@code [SysTick]} stands for that exception as a whole.
   */
  public static final class Function {
    private final ProfileData.Cost cost;

    private Function(ProfileData.Cost cost) {
      this.cost = cost;
    }

    /** Returns its symbol, or else the address at which it was called. */
    public String name() {
      return cost.name();
    }

    /** Returns how often it was called or jumped to. */
    public long calls() {
      return cost.calls();
    }

    /** Returns the cycles of its own code, and of what is inlined in it. */
    public long self() {
      return cost.self();
    }

    /** Returns the part of {@link #self()} that has one cause. */
    public long self(Cause cause) {
      return cost.cycles(dev.sec2410.internal.core.profile.Cause.valueOf(cause.name()));
    }

    /** Returns its cycles with those of its callees, without interrupts and sleep. */
    public long total() {
      return cost.total();
    }

    @Override
    public String toString() {
      return name() + ": " + self() + " self, " + total() + " total, " + calls() + " calls";
    }
  }

  private final Supplier<ProfileData> source;
  private final Runnable stop;

  private Profile(Supplier<ProfileData> source, Runnable stop) {
    this.source = source;
    this.stop = stop;
  }

  /** Profiles a chip from now until {@link #stop}, or until the chip is closed. */
  public static Profile start(Sec2410 chip) {
    Recording<ProfileRecorder> recording = new Recording<>(chip, ProfileRecorder::new);
    return new Profile(() -> recording.betweenRuns().result(), recording::stop);
  }

  /** Adds up profiles as they stand, by name, and keeps the worst latencies and stacks. */
  public static Profile merge(List<Profile> profiles) {
    ProfileData sum = ProfileData.merge(profiles.stream().map(Profile::data).toList());
    return new Profile(() -> sum, () -> {});
  }

  /** Ends it, so that the chip runs at full speed again. */
  public void stop() {
    stop.run();
  }

  ProfileData data() {
    return source.get();
  }

  /** Returns the functions that have run, the most self cycles first. */
  public List<Function> functions() {
    return data().functions().stream().map(Function::new).toList();
  }

  /**
   * Returns one of them.
   *
   * @throws IllegalArgumentException if none of that name has run
   */
  public Function function(String name) {
    List<Function> all = functions();
    for (Function function : all) {
      if (function.name().equals(name)) {
        return function;
      }
    }
    List<String> similar =
        SimilarNames.nearest(name, all.stream().map(Function::name).collect(Collectors.toSet()));
    throw new IllegalArgumentException(
        "no function '"
            + name
            + "' has run"
            + (similar.isEmpty()
                ? "; it may have been inlined"
                : "; did you mean " + String.join(" or ", similar) + "?"));
  }

  /** Returns the cycles in which the core slept or was held in reset, which are no function's. */
  public long idleCycles() {
    ProfileData.Totals totals = data().totals();
    return totals.asleep() + totals.inReset();
  }

  /**
   * Returns each interrupt's longest wait, from being pending and enabled to its handler's first
   * instruction. The keys are such as {@code SysTick} and {@code IRQ 14 (UART_INT)}.
   */
  public Map<String, Long> worstLatencies() {
    Map<String, Long> worst = new LinkedHashMap<>();
    data().latencies().forEach(latency -> worst.put(latency.name(), latency.worst()));
    return Collections.unmodifiableMap(worst);
  }

  /** Returns the main stack's high-water mark, exception frames included. */
  public int stackBytes() {
    return data().totals().mainStackBytes();
  }

  /** Returns that of each task's process stack, by the function that first used it. */
  public Map<String, Integer> processStackBytes() {
    return data().processStacks();
  }

  /** Returns a line for each call stack, such as {@code main;crc32 812}, for a flame graph. */
  public String toFolded() {
    return ProfileText.folded(data());
  }

  /** Writes {@link #toFolded} to a file, which is replaced whole or not at all. */
  public void saveFolded(Path file) {
    OutputFiles.stream(file, output -> ProfileText.folded(data(), output::put));
  }

  /** Returns all of it but the call stacks, as tables. */
  @Override
  public String toString() {
    return ProfileText.tables(data());
  }
}
