package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.lockstep.Assembly.ALWAYS;
import static dev.sec2410.internal.core.lockstep.Assembly.EQ;
import static dev.sec2410.internal.core.lockstep.Operands.SUM;
import static dev.sec2410.internal.core.lockstep.Operands.TABLE;
import static dev.sec2410.internal.core.lockstep.Operands.TABLES;
import static dev.sec2410.internal.core.lockstep.Operands.VARIABLES;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A seeded endless loop. A smooth one mostly stays with what translated code does by itself. A
 * rough one also faults, sleeps, and changes the clock, the core's settings and its own code.
 */
final class Program {
  /** So many long programs in a row have each of the {@link Forms}, in an IT block and outside. */
  static final int IN_A_SET = 30;

  // Variables, as offsets from the tables.
  static final int LAPS = VARIABLES;
  static final int TARGET = VARIABLES + 4;
  static final int INTERRUPTED_AT = VARIABLES + 8;
  private static final int FRAMES = VARIABLES + 12;

  private static final int VECTORS = 18;

  final int seed;
  final int base;
  final boolean rough;
  final int loopStart;
  final int loopEnd;

  private final SplittableRandom random;
  private final Assembly code;
  private final Operands operands;
  private final Groups groups;
  private final Flow flow;
  private final Events events;
  private final byte[] tables;

  /** A loop of some hundred instructions, with its share of the set's forms. */
  static Program ofLong(int seed) {
    return new Program(seed, Program::longLoop);
  }

  /** A loop of a few pieces. */
  static Program ofShort(int seed) {
    return new Program(seed, Program::shortLoop);
  }

  /** A loop of a few delays. */
  static Program ofDelays(int seed) {
    return new Program(
        seed, program -> new ArrayList<>(Collections.nCopies(4, program.groups::delay)));
  }

  private Program(int seed, Function<Program, List<Runnable>> loop) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    rough = seed % 2 == 1;
    base = seed % 15 == 13 ? Board.BUFFER_RAM : seed % 3 == 0 ? Board.ROM : Board.CODE_RAM;
    code = new Assembly(base);
    operands = new Operands(code, random, rough);
    groups = new Groups(code, random, operands, rough);
    flow = new Flow(code, random, operands, groups);
    events = new Events(code, random, operands, groups, base);
    tables = operands.tables();

    code.word(Operands.STACK);
    IntStream.range(1, VECTORS).forEach(vector -> code.word(0));
    handlers();
    flow.writeFunctions();
    start();
    loopStart = code.here();
    List<Runnable> pieces = loop.apply(this);
    pieces.add(events::site);
    Collections.shuffle(pieces, new Random(seed));
    pieces.forEach(Runnable::run);
    code.load(0, TABLE, LAPS).op(0x3001).store(0, TABLE, LAPS);
    operands.keep(0);
    loopEnd = code.branch(ALWAYS, loopStart, true).here();
    if (loopEnd - base > Operands.SCRATCH - 8) {
      throw new IllegalStateException("program " + seed + " reaches into its data");
    }
  }

  private List<Runnable> longLoop() {
    List<Runnable> pieces = new ArrayList<>();
    List<Integer> deck = new ArrayList<>(IntStream.range(0, 2 * Forms.ALL.size()).boxed().toList());
    Collections.shuffle(deck, new Random(seed / IN_A_SET));
    for (int i = seed % IN_A_SET; i < deck.size(); i += IN_A_SET) {
      int card = deck.get(i);
      pieces.add(() -> groups.write(Forms.pick(random, Forms.ALL.get(card / 2)), card % 2 == 1));
    }
    IntStream.range(0, 12)
        .map(i -> 12 * seed + i)
        .forEach(i -> pieces.add(() -> flow.write(i % Flow.KINDS, i / Flow.KINDS % 2 == 1)));
    if (rough) {
      IntStream.range(0, 6)
          .forEach(i -> pieces.add(() -> events.write((seed / 2 * 6 + i) % Events.KINDS)));
    }
    return pieces;
  }

  private List<Runnable> shortLoop() {
    List<Runnable> pieces = new ArrayList<>(Collections.nCopies(random.nextInt(1, 5), groups::any));
    pieces.add(() -> flow.write(random.nextInt(Flow.KINDS), random.nextBoolean()));
    if (rough) {
      pieces.add(() -> events.write(seed / 2 % Events.KINDS));
    }
    return pieces;
  }

  /**
   * One handler folds the frame and the cycle into a variable. After a precise fault it goes on at
   * the next instruction, outside any IT block.
   */
  private void handlers() {
    IntStream.range(2, VECTORS).forEach(vector -> code.setWord(base + 4 * vector, code.here() | 1));
    code.op(0xF01E_0F04, 0xBF0C, 0x4668, 0xF3EF_8009); // r0 = the frame, on either stack
    code.set(3, TABLES).load(1, 3, FRAMES);
    for (int word = 0; word < 8; word++) {
      code.op(0x6802 | word << 6, 0xEB02_11F1); // r1 = the word + r1 ror 7
    }
    code.set(2, 0xE000_1004).op(0x6812, 0x1889).store(1, 3, FRAMES);
    code.op(0x6982, 0xF3EF_8105, 0x2906, 0xBF84); // r2 = the stacked PC; if IPSR > 6, no fault:
    code.store(2, 3, INTERRUPTED_AT).op(Assembly.RETURN);
    code.set(3, 0xE000_ED28).op(0x6819, 0x6019); // Read and clear CFSR.
    // Return after IMPRECISERR, unless in an IT block, where an STM would start again for ever.
    code.set(3, 0x0600_0C00).op(0xF8D0_C01C, 0xEA03_030C, 0xF5B1_6F80).it(EQ).op(0x2B00);
    code.it(EQ).op(Assembly.RETURN);
    code.op(0x8811, 0x3202, 0xF5B1_4F68).it(2).op(0x3202).op(0x6182); // PC += 2 or 4
    code.set(3, 0x0600_FC00).op(0x69C1, 0x4399, 0xF041_7180, 0x61C1, Assembly.RETURN); // No IT; T
  }

  private void start() {
    code.setWord(base + 4, code.here() | 1);
    if (seed % 4 >= 2) {
      // The loop runs on the process stack, and the handlers below it.
      code.set(0, Operands.STACK).op(0xF380_8809, 0x2002, 0xF380_8814, 0xF3BF_8F6F);
      code.set(0, Operands.STACK - 0xC00).op(0xF380_8808);
    }
    code.storeConstant(0xE000_EDFC, 1 << 24).storeConstant(0xE000_1000, 0x3E_0001); // The DWT
    code.storeConstant(0xE000_ED24, 0x7_0000); // The faults' own handlers
    code.storeConstant(0xE000_ED1C, 0x2000_0000).storeConstant(0xE000_ED20, 0x80E0_0000);
    code.storeConstant(0xE000_E400, 0xA040).storeConstant(0xE000_E100, 3);
    if (rough) {
      code.storeConstant(0xE000_E014, random.nextInt(500, 3000)).storeConstant(0xE000_E010, 7);
    }
    code.set(TABLE, TABLES).load(0, TABLE, LAPS).set(SUM, random.nextInt());
    operands.keep(0);
  }

  byte[] image() {
    return code.bytes();
  }

  byte[] tables() {
    return tables.clone();
  }

  /** What one of the memories holds where there is no code. */
  byte[] noise(int memory) {
    byte[] bytes = new byte[Board.MEMORY_SIZE];
    new SplittableRandom(4L * seed + memory).nextBytes(bytes);
    return bytes;
  }

  List<Integer> functions() {
    return flow.functions;
  }

  List<Integer> sites() {
    return events.sites;
  }
}
