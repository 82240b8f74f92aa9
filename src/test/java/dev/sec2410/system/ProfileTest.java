package dev.sec2410.system;

import static dev.sec2410.Profile.Cause.BRANCH;
import static dev.sec2410.Profile.Cause.BUS_WAIT;
import static dev.sec2410.Profile.Cause.EXCEPTION;
import static dev.sec2410.Profile.Cause.EXECUTE;
import static dev.sec2410.Profile.Cause.FETCH;
import static dev.sec2410.Profile.Cause.INTERLOCK;
import static dev.sec2410.Profile.Cause.LOAD_STORE;
import static dev.sec2410.Profile.Cause.MULTI_CYCLE;
import static dev.sec2410.Until.symbol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sec2410.CallResult;
import dev.sec2410.Profile;
import dev.sec2410.Sec2410;
import dev.sec2410.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cycles are those of docs/timing.md's rules, and call stacks those of the firmware's source. */
class ProfileTest {
  private static final int SYST_CSR = 0xE000_E010;
  private static final int SYST_RVR = 0xE000_E014;
  private static final int SYS_TICK = 15;
  private static final int CPSID = 0xB672;
  private static final int CPSIE = 0xB662;
  private static final String MAIN = "Reset_Handler;sec2410_start;main";

  private static long all(Profile profile) {
    return profile.functions().stream().mapToLong(Profile.Function::self).sum()
        + profile.idleCycles();
  }

  private static List<String> stacks(Profile profile) {
    return profile.toFolded().lines().map(line -> line.replaceFirst(" \\d+$", "")).toList();
  }

  /** The cycles of a function that is called with r0 and r1. */
  private static Map<Profile.Cause, Long> causes(int r0, int r1, int... function) {
    Thumb code = new Thumb(0).op(Thumb.SPIN, Thumb.NOP);
    int address = code.here();
    try (Sec2410 chip = code.op(function).op(Thumb.RETURN).builder().build()) {
      Profile profile = Profile.start(chip);
      chip.call(address, r0, r1);
      Profile.Function called = profile.function(String.format("0x%08X", address));
      return Stream.of(Profile.Cause.values())
          .filter(cause -> called.self(cause) != 0)
          .collect(Collectors.toMap(cause -> cause, called::self));
    }
  }

  @Test
  void eachCycleHasItsCause() {
    int load = 0x6803; // ldr r3, [r0]
    // The function waits 2 cycles to be fetched, as no branch has led there.
    assertThat(causes(0x6_0000, 0, load))
        .isEqualTo(Map.of(FETCH, 2L, EXECUTE, 2L, LOAD_STORE, 1L, BRANCH, 1L));
    assertThat(causes(0x4002_0400, 0, load))
        .as("the watchdog is behind a bridge of 2 wait states")
        .isEqualTo(Map.of(FETCH, 2L, EXECUTE, 2L, LOAD_STORE, 1L, BUS_WAIT, 2L, BRANCH, 1L));
    assertThat(causes(0x6_0000, 0, 0x3004, load))
        .as("rule 11: adds r0, #4 before it")
        .isEqualTo(Map.of(FETCH, 2L, EXECUTE, 3L, INTERLOCK, 1L, LOAD_STORE, 1L, BRANCH, 1L));
    assertThat(causes(0x6_0000, 0, load, 0x6842, 0x6881))
        .as("rule 1: three loads take 4 cycles")
        .isEqualTo(Map.of(FETCH, 2L, EXECUTE, 4L, LOAD_STORE, 1L, BRANCH, 1L));
    assertThat(causes(-1, -1, 0xFBA0_2301))
        .as("umull of two full words takes 5")
        .isEqualTo(Map.of(FETCH, 2L, EXECUTE, 2L, MULTI_CYCLE, 4L, BRANCH, 1L));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hello-spi.elf", "crash.elf", "tests/conformance-rom.elf"})
  void everyCycleIsBookedOnceAndNoneIsChanged(String image) {
    try (Sec2410 plain = Checkout.builder(image).build();
        Sec2410 chip = Checkout.builder(image).build()) {
      long start = chip.cycles();
      Profile profile = Profile.start(chip);

      assertThat(chip.run()).isEqualTo(plain.run());
      assertThat(chip.snapshot().differences(plain.snapshot())).isEmpty();
      assertThat(all(profile)).isEqualTo(chip.cycles() - start);
      assertThat(profile.toFolded().lines().mapToLong(ProfileTest::cyclesOf).sum())
          .isEqualTo(all(profile) - profile.idleCycles());
    }
  }

  @Test
  void theMainStackIsAsDeepAsTheRamThatItHasWritten() {
    try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
      int top = chip.read32(0);
      IntStream.range(1, 512).forEach(word -> chip.write32(top - 4 * word, 0xA5A5_A5A5));
      Profile profile = Profile.start(chip);
      chip.call("recurse", 100);
      int untouched = 4 * 511;
      while (chip.read32(top - untouched) == 0xA5A5_A5A5) {
        untouched -= 4;
      }
      assertThat(profile.stackBytes()).isEqualTo(untouched).isGreaterThan(700);
    }
  }

  private static long cyclesOf(String foldedLine) {
    return Long.parseLong(foldedLine.substring(foldedLine.lastIndexOf(' ') + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rtos-spi.elf", "checksum.elf"})
  void howTheRunIsCutAndWhenItIsReadChangesNothing(String image) {
    try (Sec2410 whole = Checkout.builder(image).build();
        Sec2410 cut = Checkout.builder(image).build()) {
      Profile ofWhole = Profile.start(whole);
      Profile ofCut = Profile.start(cut);
      for (int part = 0; cut.cycles() < 400_000; part++) {
        cut.runCycles(1 + part % 331);
        if (part % 50 == 0) {
          assertThat(all(ofCut)).isEqualTo(cut.cycles());
        }
      }
      whole.runCycles(cut.cycles());
      assertThat(ofCut.toString()).isEqualTo(ofWhole.toString());
      assertThat(ofCut.toFolded()).isEqualTo(ofWhole.toFolded());
    }
  }

  @Test
  void callStacksFollowTailCallsRecursionLongjmpAndCoroutines() {
    Profile profile;
    try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
      profile = Profile.start(chip);
      chip.run();
    }
    assertThat(stacks(profile).stream().filter(stack -> stack.matches(".*(main|coroutine).*")))
        .map(stack -> stack.replace(MAIN, "main"))
        .containsExactlyInAnyOrder(
            "main",
            "main;tail_caller",
            "main;tail_caller;count (calls.c)",
            "main;through_pointer",
            "main;through_pointer;count (calls.c)",
            "main;recurse",
            "main;recurse;recurse",
            "main;recurse;recurse;recurse",
            "main;ping",
            "main;ping;pong",
            "main;catcher",
            "main;catcher;setjmp",
            "main;catcher;thrower",
            "main;catcher;thrower;longjmp",
            "main;catcher;count (calls.c)",
            "main;take_turns",
            "main;take_turns;switch_stacks",
            "main;take_turns;count_elsewhere",
            "main;take_turns;count_elsewhere;count (elsewhere.c)",
            "coroutine",
            "coroutine;count (calls.c)",
            "coroutine;switch_stacks");
    assertThat(Stream.of("recurse", "ping", "pong", "count (calls.c)", "count (elsewhere.c)"))
        .map(name -> profile.function(name).calls())
        .containsExactly(3L, 51L, 50L, 6L, 3L);
    assertThat(profile.function("recurse").total()).isEqualTo(profile.function("recurse").self());
    assertThatThrownBy(() -> profile.function("recurs")).hasMessageContaining("mean recurse?");
  }

  @Test
  void aDebuggersCallIsAStackOfItsOwnAndTheCallerGoesOn() {
    try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
      Profile profile = Profile.start(chip);
      chip.runUntil(symbol("main"));
      CallResult first = chip.call("left", 4);
      CallResult second = chip.call("left", 4);
      chip.run();
      int firstFetch = 2;
      assertThat(profile.function("left").total())
          .isEqualTo(first.cycles() + second.cycles() + 2 * firstFetch);
      assertThat(profile.function("right").calls()).isEqualTo(2 * 7);
      assertThat(stacks(profile)).contains("left;right;left", MAIN + ";ping");
    }
  }

  @Test
  void tooDeepOrTooManyCallStacksAreSimplifiedAndItSaysSo() {
    for (Map.Entry<String, Integer> call : Map.of("recurse", 400, "left", 17).entrySet()) {
      try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
        Profile profile = Profile.start(chip);
        chip.call(call.getKey(), call.getValue());
        assertThat(profile.toString()).contains("too deep or too many");
        assertThat(all(profile)).isEqualTo(chip.cycles());
        assertThat(profile.toFolded().lines().count())
            .isLessThan(call.getKey().equals("left") ? 100_010 : 101);
      }
    }
  }

  @Test
  void eachTaskHasItsOwnCallStackAndHighWaterMark() {
    try (Sec2410 chip = Checkout.builder("tests/rtos-semihosting.elf").build()) {
      Profile profile = Profile.start(chip);
      chip.run();
      assertThat(stacks(profile))
          .contains("deposit;mutex_lock", "nap;kernel_sleep", "[PendSV];PendSV_Handler")
          .noneMatch(stack -> stack.matches(".+;(deposit|nap|work|idle|\\[.*)(;.*)?"));
      assertThat(profile.processStackBytes())
          .containsOnlyKeys("deposit", "idle", "nap", "work")
          .containsEntry("idle", 32); // It pushes nothing, and holds one exception frame.
    }
  }

  @Test
  void registersThatAHandlerSavesOnATasksStackCount() {
    Thumb code = new Thumb(0).set(0, 0x6_2000).op(0xF380_8809); // msr psp, r0
    code.op(0x2002, 0xF380_8814, 0xDF00, Thumb.SPIN); // msr control, r0; svc 0
    code.vector(11).op(0xF3EF_8009, 0xE920_0FF0, Thumb.RETURN); // mrs r0, psp; stmdb r0!, {r4-r11}
    try (Sec2410 chip = code.builder().build()) {
      Profile profile = Profile.start(chip);
      chip.runCycles(200);
      assertThat(profile.processStackBytes().values()).containsExactly(32 + 8 * 4);
    }
  }

  @ParameterizedTest
  @CsvSource({"0x68000, 0x64000", "0x61000, 0x68000", "0, 0x68000"})
  void startUpCodeMayPutTheMainStackElsewhere(int inVectorTable, int moved) {
    Thumb code = new Thumb(0, inVectorTable).set(0, moved).op(0x4685, 0xB407, Thumb.SPIN);
    try (Sec2410 chip = code.builder().build()) {
      Profile profile = Profile.start(chip);
      chip.runCycles(100);
      assertThat(profile.stackBytes()).as("mov sp, r0; push {r0-r2}").isEqualTo(12);
    }
  }

  private static Thumb ticking() {
    return new Thumb(0).store(SYST_RVR, 199).store(SYST_CSR, 7);
  }

  @Test
  void anInterruptWaitsTwelveCyclesAndSleepIsNoFunctions() {
    Thumb code = ticking().op(Thumb.WFI, 0xE7FD).vector(SYS_TICK).op(Thumb.RETURN);
    try (Sec2410 chip = code.builder().build()) {
      Profile profile = Profile.start(chip);
      chip.runCycles(2100);
      assertThat(profile.worstLatencies()).isEqualTo(Map.of("SysTick", 12L));
      assertThat(profile.function("[SysTick]").calls()).isEqualTo(10);
      assertThat(profile.function("[SysTick]").self(EXCEPTION))
          .isEqualTo(profile.function("[SysTick]").self())
          .isEqualTo(10 * (12 + 9)); // A return takes 10 with its instruction.
      assertThat(profile.idleCycles()).isGreaterThan(10 * 160);
      assertThat(profile.stackBytes()).isEqualTo(32);
    }
  }

  @Test
  void aMaskAddsToTheWorstLatency() {
    long[] worst = new long[2];
    for (int i = 0; i < worst.length; i++) {
      Thumb code = new Thumb(0).op(CPSID).store(0xE000_ED04, 1 << 26); // ICSR.PENDSTSET
      for (int nop = 0; nop < 10 + 40 * i; nop++) {
        code.op(Thumb.NOP);
      }
      code.op(CPSIE, Thumb.SPIN).vector(SYS_TICK).op(Thumb.RETURN);
      try (Sec2410 chip = code.builder().build()) {
        Profile profile = Profile.start(chip);
        chip.runCycles(500);
        worst[i] = profile.worstLatencies().getOrDefault("SysTick", 0L);
      }
    }
    assertThat(worst[0]).isBetween(10 + 12L, 10 + 12 + 4L);
    assertThat(worst[1] - worst[0]).isEqualTo(40);
  }

  @Test
  void aBranchToItselfIsCountedWithoutBeingRun() {
    try (Sec2410 chip = new Thumb(0).op(Thumb.SPIN).builder().build()) {
      chip.step();
      Profile profile = Profile.start(chip);
      chip.runFor(Duration.ofSeconds(10));
      Profile.Function spin = profile.functions().get(0);
      assertThat(List.of(spin.self(EXECUTE), spin.self(BRANCH))).containsOnly(300_000_000L);
    }
  }

  @Test
  void itGoesOnAcrossResetsAndRestoresUntilItIsStopped() {
    try (Sec2410 chip = Checkout.builder("tests/calls.elf").build()) {
      Snapshot start = chip.snapshot();
      Profile profile = Profile.start(chip);
      chip.run();
      long once = chip.cycles();
      chip.restore(start);
      chip.run();
      chip.pin("RESET_N").drive(false);
      chip.runCycles(1000);
      chip.pin("RESET_N").release();
      chip.run();
      assertThat(all(profile)).isEqualTo(once + chip.cycles());
      assertThat(profile.idleCycles()).isGreaterThanOrEqualTo(1000);
      profile.stop();
      chip.reset();
      chip.run();
      assertThat(profile.function("main").calls()).isEqualTo(3);
      assertThat(Profile.merge(List.of(profile, profile)).function("pong").total())
          .isEqualTo(2 * 3 * 50 * 2);
    }
  }
}
