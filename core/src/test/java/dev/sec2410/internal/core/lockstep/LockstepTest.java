package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.lockstep.Operands.TABLES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.cpu.CoreFaultTypes;
import dev.sec2410.internal.core.cpu.DebugAccess;
import dev.sec2410.internal.core.cpu.Pause;
import dev.sec2410.internal.core.cpu.SpecialRegisters;
import dev.sec2410.internal.core.fault.FaultParameter;
import dev.sec2410.internal.core.fault.FaultType;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Plan;
import dev.sec2410.internal.core.fault.Trigger;
import dev.sec2410.internal.core.jvm.JvmEngine;
import dev.sec2410.internal.core.waiting.WaitSkipper;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The engines agree in their whole state on seeded random programs. {@link CoverageTest} shows what
 * those execute.
 */
class LockstepTest {
  static final int LAPS = 48;

  private static final int SETS = Integer.getInteger("engines.rounds", 1);
  private static final int STEPS_BETWEEN_WHOLE_STATES = SETS > 1 ? 1 : 50;

  /** They decide which ways are known when code is translated, and how it is divided. */
  private static final int[] WARM_UPS = {1, 2, 8, 1, 4, 12, 3};

  @AutoClose private Pair pair;
  private Program program;
  private SplittableRandom random;

  static IntStream longPrograms() {
    return IntStream.range(0, SETS * Program.IN_A_SET);
  }

  static IntStream shortPrograms() {
    return IntStream.range(0, SETS * 2 * Events.KINDS);
  }

  static IntStream aFew() {
    return IntStream.range(0, SETS * 8);
  }

  private void load(Program loaded) {
    program = loaded;
    random = new SplittableRandom(program.seed);
    pair =
        new Pair(
            program,
            execution -> new JvmEngine(execution, WARM_UPS[program.seed % WARM_UPS.length]));
  }

  /** From one tick to some thousands. */
  private long stretch() {
    return 1 + random.nextLong(1L << random.nextInt(9, 15));
  }

  private void interruptEvery(int ticks) {
    pair.change(
        board -> {
          board.pulsePeriod = ticks;
          board.pulse.after(ticks);
        });
  }

  private void loadHot(int seed) {
    load(Program.ofShort(seed));
    pair.runLaps(LAPS, () -> 2000);
  }

  @ParameterizedTest
  @MethodSource("longPrograms")
  void everyFormOfInstructionInAHotLoop(int seed) {
    load(Program.ofLong(seed));
    pair.runLaps(LAPS / 2, this::stretch);
    double translated = pair.translatedShare(() -> pair.runLaps(LAPS, this::stretch));
    if (!program.rough && program.base != Board.BUFFER_RAM) {
      assertThat(translated).as("the share of translated code").isGreaterThan(0.25);
    }
    interruptEvery(1500);
    pair.runLaps(LAPS / 4, this::stretch);
  }

  @ParameterizedTest
  @MethodSource("longPrograms")
  void instructionByInstruction(int seed) {
    load(Program.ofLong(seed));
    interruptEvery(1500);
    for (int steps = 0; pair.laps() < 1; steps++) {
      assertThat(steps).isLessThan(100_000);
      if (steps % STEPS_BETWEEN_WHOLE_STATES == 0) {
        pair.step();
      } else {
        pair.stepLightly();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("shortPrograms")
  void aTightLoopWhoseRulesChange(int seed) {
    loadHot(seed);
    interruptEvery(random.nextInt(300, 5000));
    pair.runLaps(8 * LAPS, this::stretch);
  }

  @ParameterizedTest
  @MethodSource("aFew")
  void delaysThatOnlyTheJvmEngineSkips(int seed) {
    random = new SplittableRandom(seed);
    pair =
        new Pair(
            Program.ofDelays(seed),
            execution -> new WaitSkipper(execution, new JvmEngine(execution, 8), 1));
    interruptEvery(3000);
    pair.runLaps(LAPS / 4, this::stretch);
  }

  @ParameterizedTest
  @MethodSource("aFew")
  void anInterruptAtEveryCycleOfAHotLoop(int seed) {
    loadHot(2 * seed);
    Runnable back = pair.save();
    Set<Integer> places = new HashSet<>();
    for (int delay = 300; delay < 420; delay++) {
      int ticks = delay;
      back.run();
      pair.change(
          seed % 2 == 0 ? board -> board.pulse.after(ticks) : board -> tickIn(board, ticks));
      pair.run(700);
      places.add(pair.unicorn.peek(TABLES + Program.INTERRUPTED_AT));
    }
    assertThat(places).hasSizeGreaterThan(20);
  }

  private static void tickIn(Board board, int cycles) {
    board.poke(0xE000_E014, 4, cycles);
    board.poke(0xE000_E010, 4, 7);
  }

  @ParameterizedTest
  @MethodSource("aFew")
  void aDebuggerOrARestoreRewritesHotCode(int seed) {
    loadHot(seed);
    Runnable back = pair.save();
    for (int round = 0; round < 4; round++) {
      int site = Forms.pick(random, program.sites());
      int patch = Forms.pick(random, Events.PATCHES);
      stopAt(program.loopStart);
      pair.change(board -> board.poke(site, 4, patch));
      pair.runLaps(LAPS / 4, this::stretch);
      if (random.nextBoolean()) {
        back.run();
        pair.runLaps(LAPS / 4, this::stretch);
      }
    }
  }

  private void stopAt(int address) {
    pair.change(board -> board.cpu.setBreakpoints(address));
    assertThat(pair.run(1_000_000)).isEqualTo(Pause.BREAKPOINT);
    pair.change(board -> board.cpu.setBreakpoints());
  }

  /** One that has just been executed, in the loop, a function or the handler. */
  private int hotInstruction() {
    pair.run(stretch());
    int[] history = pair.unicorn.cpu.debug().history();
    return history[random.nextInt(history.length)];
  }

  @ParameterizedTest
  @MethodSource("aFew")
  void breakpointsInHotCode(int seed) {
    loadHot(seed);
    int hits = 0;
    for (int round = 0; round < 8; round++) {
      int[] places = {hotInstruction(), hotInstruction()};
      pair.change(board -> board.cpu.setBreakpoints(places));
      for (int arrival = 0; arrival < 2; arrival++) {
        hits += pair.run(3000) == Pause.BREAKPOINT ? 1 : 0;
        pair.step();
      }
      pair.change(board -> board.cpu.setBreakpoints());
    }
    assertThat(hits).isGreaterThan(4);
  }

  @ParameterizedTest
  @MethodSource("aFew")
  void theStackOfHotCodeIsMeasured(int seed) {
    loadHot(seed);
    for (int round = 0; round < 2; round++) {
      stopAt(program.loopStart);
      for (int function : program.functions()) {
        List<Long> result = pair.compare(board -> call(board, function));
        assertThat(result.get(0)).as("its cycles").isPositive();
      }
      pair.change(board -> board.cpu.debug().stack().watchMain());
      pair.runLaps(LAPS, this::stretch);
      pair.compare(board -> board.cpu.debug().stack().deepestMain());
    }
  }

  /** Calls often enough to make a function hot, and returns the cycles and the stack of each. */
  private static List<Long> call(Board board, int function) {
    List<Long> results = new ArrayList<>();
    board.cpu.setBreakpoints(DebugAccess.RETURN_ADDRESS);
    for (int i = 0; i < 12; i++) {
      board.cpu.debug().setRegister(Operands.SUM, 0x7654_3217 * (i + 1));
      try {
        DebugAccess.Call call = board.cpu.debug().beginCall(function, new int[0]);
        assertThat(board.runTo(board.cpu.time() + 100_000)).isEqualTo(Pause.BREAKPOINT);
        results.addAll(List.of(call.cycles(), (long) call.endMeasuring()));
        call.resumeCaller();
      } catch (BusError error) {
        throw new AssertionError(error);
      }
    }
    board.cpu.setBreakpoints();
    return results;
  }

  /** The program may crash of these, and must then do so in the same way. */
  @ParameterizedTest
  @MethodSource("aFew")
  void faultsInjectedIntoHotCode(int seed) {
    loadHot(seed);
    Runnable back = pair.save();
    long fired = 0;
    for (int kind = 0; kind < 8; kind++) {
      long planSeed = random.nextLong();
      int place = hotInstruction();
      int which = kind;
      pair.change(
          board ->
              board.faults.inject(
                  plan(which, place, new SplittableRandom(planSeed)), board.cpu.time()));
      for (int i = 0; i < 2; i++) {
        pair.run(1500);
      }
      fired +=
          pair.unicorn.faults.injections().stream().filter(fault -> fault.firings() > 0).count();
      pair.compare(board -> board.cpu.faults());
      pair.change(board -> board.faults.injections().forEach(Injection::cancel));
      pair.run(1000);
      back.run();
    }
    assertThat(fired).isGreaterThan(2);
  }

  private Plan plan(int kind, int place, SplittableRandom draws) {
    int data = draws.nextBoolean() ? TABLES : Board.DATA_RAM + Operands.SCRATCH;
    int code = draws.nextInt(program.loopStart, program.loopEnd);
    Plan plan =
        switch (kind) {
          case 0, 1 -> plan("core.skip", "", Map.of("count", draws.nextInt(1, 4)));
          case 2 -> plan("core.register-flip", "", Map.of("register", draws.nextInt(17)));
          case 3 -> plan("core.memory-flip", "", Map.of("address", code, "length", 1));
          case 4 -> plan("chip.bus-error", "data", Map.of("address", data, "length", 0x190));
          case 5 -> plan("chip.bus-error", "fetch", Map.of("address", place, "length", 2));
          case 6 ->
              plan("chip.bus-wait", "data", Map.of("address", data, "length", 0x190, "cycles", 5));
          default ->
              plan("chip.bus-wait", "fetch", Map.of("address", code, "length", 16, "cycles", 3));
        };
    plan.times = draws.nextInt(1, 4);
    switch (kind == 0 ? 0 : draws.nextInt(3)) {
      case 0 ->
          plan.trigger = new Trigger(Trigger.Kind.ARRIVAL, "code", place, 2, draws.nextInt(1, 4));
      case 1 ->
          plan.trigger =
              new Trigger(
                  Trigger.Kind.WRITE, "laps", TABLES + Program.LAPS, 4, draws.nextInt(1, 4));
      default -> plan.delay = draws.nextInt(1000);
    }
    return plan;
  }

  private static Plan plan(String name, String on, Map<String, Integer> numbers) {
    FaultType type =
        CoreFaultTypes.ALL.stream()
            .filter(each -> each.name().equals(name))
            .findAny()
            .orElseThrow();
    Plan plan = new Plan(type);
    for (FaultParameter parameter : type.parameters()) {
      Integer number = numbers.get(parameter.name());
      if (parameter.name().equals("on")) {
        plan.set(parameter, on, parameter.choices().indexOf(on));
      } else if (number != null) {
        plan.set(parameter, number.toString(), number);
      }
    }
    return plan;
  }

  /** A debugger changes what hot code may have taken for granted. */
  @ParameterizedTest
  @MethodSource("aFew")
  void settingsChangeUnderHotCode(int seed) {
    loadHot(seed);
    Runnable back = pair.save();
    for (int kind = 0; kind < 9; kind++) {
      int bits = random.nextInt();
      int place = hotInstruction();
      int which = kind;
      pair.change(
          board -> {
            switch (which) {
              case 0 -> board.poke(0xE000_E008, 4, bits & 7 | 4 >> seed % 3); // ACTLR
              case 1 -> board.poke(0xE000_ED14, 4, 0x18); // CCR: both traps
              case 2 -> board.poke(Board.SET_CLOCK, 4, bits | 2);
              case 3 -> board.poke(Board.SET_GATE, 4, 0);
              case 4 -> board.cpu.debug().setSpecial(SpecialRegisters.CONTROL, 1);
              case 5 -> board.cpu.debug().setXpsr(bits & 0xFE00_FC00 | 1 << 24);
              case 6 -> board.cpu.debug().setRegister(15, place);
              case 7 -> {
                // The loop goes on as the handler of a UsageFault, and is watched for spinning.
                board.poke(program.base + 4 * 6, 4, program.loopStart | 1);
                board.cpu.debug().setXpsr(0);
              }
              default -> board.reset();
            }
          });
      pair.run(3000);
      pair.compare(board -> board.cpu.faults());
      back.run();
    }
  }
}
