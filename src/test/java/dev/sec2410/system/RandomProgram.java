package dev.sec2410.system;

import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * A seeded program full of IT blocks. r0 to r5 and r8 to r11 are its data, r6 points into data RAM,
 * r7 at the DWT, and r12 is a scratch pointer. It ends by printing its registers and its RAM.
 */
final class RandomProgram {
  private static final int DATA = 0x6_03C0;
  private static final int LOOP_COUNT = 0x6_1000;
  private static final int[] DATA_OPERATIONS = {0, 1, 2, 3, 4, 8, 10, 11, 13, 14};

  private final SplittableRandom random;
  private final boolean usesTheChip;
  private final Thumb code;
  private final int leaf;

  /**
   * Generates one.
   *
   * @param usesTheChip whether it has interrupts, faults, devices and reads of CYCCNT. Without them
   *     any Cortex-M3 prints the same.
   */
  RandomProgram(long seed, int base, boolean usesTheChip) {
    this(seed, base, usesTheChip, 150, 4, 1);
  }

  /** One that uses the chip, in a short loop that runs long enough to be translated. */
  static RandomProgram hot(long seed, int base) {
    return new RandomProgram(seed, base, true, 24, 1500, 10);
  }

  private RandomProgram(
      long seed, int base, boolean usesTheChip, int fragments, int laps, int tickFactor) {
    random = new SplittableRandom(seed);
    this.usesTheChip = usesTheChip;
    code = new Thumb(base);
    leaf = code.here();
    code.op(0x4048, Thumb.RETURN);
    handlers();
    code.vector(1);
    setUp(laps, tickFactor);
    int loop = code.here();
    for (int i = 0; i < fragments; i++) {
      fragment();
    }
    // push {r0, r1}; count down in RAM; pop {r0, r1}; it ne; b loop
    code.op(0xB403).load(LOOP_COUNT).op(0x3801, 0x6008, 0xBC03, 0xBF18);
    code.op(Thumb.jump(code.here(), loop, false));
    printState();
  }

  Thumb code() {
    return code;
  }

  /** Each handler folds where and when it ran into a checksum, so that any slip shows. */
  private void handlers() {
    code.vector(3).set(0, DATA).op(0x9004); // Repairs the stacked r12, which a load faulted on.
    code.vector(11).vector(15);
    code.set(2, DATA - 4)
        .op(0x6810, 0x9906, 0xEB01_10F0, 0x9907, 0x4048, 0x6879, 0x1840, 0x6010, Thumb.RETURN);
  }

  private void setUp(int laps, int tickFactor) {
    if (usesTheChip) {
      code.store(0x6200_0404, 0x2500).store(0xE000_EDFC, 1 << 24).store(0xE000_1000, 0x3E_0001);
      int period = random.nextInt(80, 400) * (code.here() >>> 29 == 0 ? 1 : 12); // Flash is slow.
      code.set(7, 0xE000_1000).store(0xE000_E014, period * tickFactor).store(0xE000_E010, 3);
    }
    code.store(LOOP_COUNT, laps).set(6, DATA).set(7, 0xE000_1000).set(12, DATA);
    IntStream.of(0, 1, 2, 3, 4, 5, 8, 9, 10, 11)
        .forEach(register -> code.set(register, random.nextInt()));
    code.op(0x4288);
  }

  private void fragment() {
    switch (random.nextInt(usesTheChip ? 16 : 11)) {
      case 0, 1, 2, 3, 4 -> itBlock(this::ordinary, this::ordinary);
      case 5 -> code.op(0xD000 | random.nextInt(14) << 8, narrow()); // b<cond> over one
      case 6 -> code.op(0xB100 | random.nextInt(2) << 11 | low(), narrow()); // cbz over one
      case 7 -> itBlock(this::ordinary, () -> Thumb.jump(code.here(), leaf, true));
      case 8 ->
          code.op(0xB401 | 2 << random.nextInt(5), ordinary(), 0xBC00 | 0x30 >> random.nextInt(4))
              .set(12, Thumb.STACK_TOP | random.nextInt(4))
              .op(0x46E5)
              .set(12, DATA);
      case 9 -> code.set(data(), random.nextInt() >> random.nextInt(32));
      case 10 -> code.op(ordinary(), ordinary());
      case 11, 12 -> itBlock(this::system, this::system);
      case 13 -> throughR12(0x7000_0000, 0x4002_4004, 0x2000_4000, 0x2208_0000, 0x6000_0000);
      case 14 -> code.op(0xB672, ordinary(), random.nextBoolean() ? Thumb.WFI : Thumb.NOP, 0xB662);
      default -> code.op(0xE856_0F00 | low() << 12, ordinary(), 0xE846_0100); // ldrex; strex r1, r0
    }
  }

  /** Conditional accesses to a hole, the UART, buffer RAM, a bit-band alias or the flash. */
  private void throughR12(int... targets) {
    code.set(12, targets[random.nextInt(targets.length)]);
    IntSupplier access =
        () ->
            switch (random.nextInt(5)) {
              case 0 -> 0xF8DC_0000 | data() << 12; // ldr
              case 1 -> 0xF88C_0003 | data() << 12; // strb
              case 2 -> 0xE89C_0003; // ldm
              case 3 -> 0xF8DC_0001 | data() << 12; // unaligned ldr
              default -> ordinary();
            };
    itBlock(access, access);
  }

  private void itBlock(IntSupplier body, IntSupplier last) {
    int length = random.nextInt(1, 5);
    int mask = (random.nextInt(16) << 1 | 1) << (4 - length) & 0xF;
    code.op(0xBF00 | random.nextInt(14) << 4 | mask);
    for (int i = 1; i <= length; i++) {
      code.op((i == length ? last : body).getAsInt());
    }
  }

  private int system() {
    return switch (random.nextInt(8)) {
      case 0, 1 -> 0x6838 | random.nextInt(1, 7) << 6 | low(); // ldr CYCCNT or another counter
      case 2 -> 0xDF00; // svc
      case 3 -> 0xF3EF_8000 | data() << 8; // mrs apsr
      case 4 -> 0xF380_8800 | data() << 16; // msr apsr
      case 5 -> 0xF3BF_8F6F; // isb
      case 6 -> 0xF3BF_8F4F; // dsb
      default -> ordinary();
    };
  }

  private int ordinary() {
    int operation =
        DATA_OPERATIONS[random.nextInt(DATA_OPERATIONS.length)] << 21
            | random.nextInt(2) << 20
            | data() << 16
            | data() << 8;
    return switch (random.nextInt(14)) {
      case 0, 1, 2 -> narrow();
      case 3 ->
          0xF000_0000
              | operation
              | random.nextInt(2) << 26
              | random.nextInt(8) << 12
              | random.nextInt(1, 256);
      case 4 ->
          0xEA00_0000 | operation | random.nextInt(8) << 12 | random.nextInt(16) << 4 | data();
      case 5 -> 0xFB00_0000 | data() << 16 | data() << 12 | data() << 8 | data(); // mla
      case 6 -> 0xFB80_0800 | random.nextInt(4) << 21 | data() << 16 | low() << 12 | data(); // long
      case 7 -> 0xFB90_F0F0 | random.nextInt(2) << 21 | data() << 16 | data() << 8 | data(); // div
      case 8, 9 -> 0x6030 | random.nextInt(4) << 11 | random.nextInt(32) << 6 | low(); // word, byte
      case 10 -> 0xF8A6_0000 | random.nextInt(2) << 20 | data() << 12 | random.nextInt(128);
      case 11 -> 0xF8C6_0000 | random.nextInt(2) << 20 | data() << 12 | random.nextInt(0x38, 0x48);
      case 12 -> 0xE9C6_0900 | random.nextInt(2) << 20 | low() << 12 | random.nextInt(32); // dual
      default -> 0xE886_0101 | random.nextInt(2) << 20 | random.nextInt(64); // ldm, stm
    };
  }

  private int narrow() {
    return switch (random.nextInt(5)) {
      case 0 -> random.nextInt(3) << 11 | random.nextInt(1, 32) << 6 | low() << 3 | low(); // shift
      case 1 -> 0x1800 | random.nextInt(4) << 9 | low() << 6 | low() << 3 | low(); // add, sub
      case 2 -> 0x2000 | random.nextInt(4) << 11 | low() << 8 | random.nextInt(256);
      case 3 -> 0x4000 | random.nextInt(16) << 6 | low() << 3 | low();
      default -> random.nextBoolean() ? Thumb.NOP : 0x4280 | low() << 3 | low();
    };
  }

  private int low() {
    return random.nextInt(6);
  }

  private int data() {
    int pick = random.nextInt(10);
    return pick < 6 ? pick : pick + 2;
  }

  /** Saves r0 to r11 behind the data, prints both by SYS_WRITEC, and exits. */
  private void printState() {
    code.op(0xB672).set(12, DATA + 0x90).op(0xE88C_0FFF).set(4, DATA - 4).set(5, DATA + 0xC0);
    code.op(0x2003, 0x4621, Thumb.SEMIHOST, 0x3401, 0x42AC, 0xD1F9).exit(0);
  }
}
