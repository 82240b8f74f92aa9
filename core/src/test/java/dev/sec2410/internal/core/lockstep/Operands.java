package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.SP;
import static dev.sec2410.internal.core.lockstep.Board.BUFFER_RAM;
import static dev.sec2410.internal.core.lockstep.Board.CODE_RAM;
import static dev.sec2410.internal.core.lockstep.Board.DATA_RAM;
import static dev.sec2410.internal.core.lockstep.Board.MEMORY_SIZE;

import dev.sec2410.internal.core.isa.Indexing;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Writes the code that gives an instruction its operands, and that keeps its results. Every result
 * is folded into {@link #SUM}, from which every operand is derived: so the data changes each time
 * round, and a wrong result still shows when its register has long been overwritten.
 */
final class Operands {
  static final int COUNTER = 9;
  static final int TABLE = 10;
  static final int SUM = 11;
  static final int RESERVED = 1 << COUNTER | 1 << TABLE | 1 << SUM;

  /** Where {@link #TABLE} points: 32 edge values, 64 addresses, and the program's variables. */
  static final int TABLES = DATA_RAM + 0x400;

  static final int VARIABLES = 4 * (32 + 64);

  /** The 4 KiB that an offset from SP reaches above it are free. */
  static final int STACK = DATA_RAM + 0x2000;

  /** Into each memory, above any code. */
  static final int SCRATCH = 0x3C00;

  private static final int[] EDGES = {
    0,
    0,
    1,
    2,
    7,
    31,
    32,
    33,
    64,
    0x7F,
    0x80,
    255,
    256,
    0x120,
    0x7FFF,
    0x8000,
    0xFFFF,
    0x1_0000,
    0x7F_0000,
    0x4000_0000,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    Integer.MIN_VALUE + 1,
    0xFFFF_0000,
    0xFFFF_8000,
    -0x8001,
    -256,
    -129,
    -128,
    -2,
    -1,
    -1
  };

  private final Assembly code;
  private final SplittableRandom random;
  private final boolean rough;

  Operands(Assembly code, SplittableRandom random, boolean rough) {
    this.code = code;
    this.random = random;
    this.rough = rough;
  }

  byte[] tables() {
    ByteBuffer bytes = ByteBuffer.allocate(VARIABLES + 16).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(EDGES).forEach(bytes::putInt);
    IntStream.range(0, 64)
        .forEach(i -> bytes.putInt(random.nextInt(4) == 0 ? anywhere() : usual()));
    return bytes.array();
  }

  private int usual() {
    return DATA_RAM + SCRATCH + 4 * random.nextInt(64);
  }

  /** Only a rough program has addresses that may fault. */
  private int anywhere() {
    int word = 4 * random.nextInt(64);
    return switch (random.nextInt(rough ? 13 : 4)) {
      case 0 -> CODE_RAM + SCRATCH + word;
      case 1 -> BUFFER_RAM + SCRATCH + word;
      case 2 -> Board.DEVICE + word;
      case 3 -> STACK + word;
      case 4 -> Board.ROM + SCRATCH + word;
      case 5 -> 0x2200_0000 + 32 * (BUFFER_RAM % 0x10_0000 + SCRATCH) + word; // Bit-band.
      case 6 -> 0xE000_1004 + 4 * random.nextInt(3); // CYCCNT and the next counters.
      case 7 -> random.nextBoolean() ? 0x7000_0000 : DATA_RAM - 4;
      case 8 -> (random.nextBoolean() ? DATA_RAM : CODE_RAM) + MEMORY_SIZE - random.nextInt(1, 13);
      case 9 -> (random.nextBoolean() ? BUFFER_RAM : CODE_RAM) + SCRATCH + random.nextInt(-8, 8);
      default -> usual() + random.nextInt(1, 4);
    };
  }

  /** Some bits that differ each time round. */
  void noise(int register, int width) {
    code.bits(register, SUM, random.nextInt(33 - width), width);
  }

  void edge(int register) {
    noise(register, 5);
    code.op(0xF850_0020 | TABLE << 16 | register << 12 | register); // ldr r, [table, r, lsl #2]
  }

  void value(int register) {
    switch (random.nextInt(8)) {
      case 0 -> code.set(register, EDGES[random.nextInt(EDGES.length)]);
      case 1 ->
          code.op(
              0xEA4F_0030 | Assembly.amount(random.nextInt(1, 32)) | register << 8 | SUM); // ror
      case 2 -> {
        noise(register, 5);
        int shiftRight = random.nextBoolean() ? 0xFA20_F000 : 0xFA40_F000;
        code.op(shiftRight | SUM << 16 | register << 8 | register);
      }
      default -> edge(register);
    }
  }

  /** Gives values to the registers that an instruction reads, but for those of its address. */
  void values(Instruction one) {
    int read = Forms.bit(one.ra());
    if (!Forms.hasAddress(one)) {
      read |= Forms.bit(one.rn()) | Forms.bit(one.rm());
    }
    if (one.op() == Op.SMLAL || one.op() == Op.UMLAL) {
      read |= Forms.bit(one.rd()) | Forms.bit(one.rd2());
    }
    for (int register = 0; register <= Instruction.LR; register++) {
      if ((read >> register & 1) != 0 && register != SP) {
        value(register);
      }
    }
  }

  /** Points a load or store at a fixed place, a moving one, or one that may change its kind. */
  void aim(Instruction access) {
    int base = access.rn();
    if (access.rm() != NONE) {
      noise(access.rm(), 4);
      if (!rough || random.nextInt(4) != 0) {
        code.op(0xEA4F_0080 | access.rm() << 8 | access.rm()); // lsl #2
      }
    }
    if (base == SP || base == Instruction.PC) {
      return;
    }
    int offset = access.indexing() == Indexing.POST_INDEXED ? 0 : access.imm();
    int how = random.nextInt(4);
    if (how == 0) {
      code.set(base, (random.nextInt(3) == 0 ? anywhere() : usual()) - offset);
      return;
    }
    noise(base, 6);
    code.addShifted(base, TABLE, base, 2);
    if (how == 1) {
      code.add(base, base, 0xFFC).add(base, base, 0xFFC).add(base, base, 0xFFC);
    } else {
      code.load(base, base, 4 * EDGES.length);
    }
    code.add(base, base, -offset);
  }

  /** Sets the flags so that a condition sometimes holds. It may overwrite r12. */
  void flagsFor(int condition) {
    if (rough && random.nextInt(4) == 0) {
      code.op(0xF380_8800 | SUM << 16); // msr apsr, which alone can set both N and Z
    } else if (condition >> 1 == 3 || (condition > 1 && random.nextBoolean())) {
      code.op(0xEB10_0F30 | SUM << 16 | Assembly.amount(random.nextInt(1, 32)) | SUM); // cmn, ror
    } else {
      noise(12, 2);
      code.op(0xF1BC_0F01); // cmp r12, #1
    }
  }

  void keep(int register) {
    // add sum, register, sum, ror #n
    code.op(0xEB00_0030 | register << 16 | SUM << 8 | Assembly.amount(random.nextInt(1, 32)) | SUM);
  }

  void keepFlags() {
    for (int condition = 0; condition < 8; condition += 2) {
      code.it(condition | random.nextInt(2)).add(SUM, SUM, random.nextInt(1, 4096));
    }
  }

  /** Keeps Q too, and clears it. It overwrites r12. */
  void keepStatus() {
    code.op(0xF3EF_8C00); // mrs r12, apsr
    keep(12);
    code.op(0xF380_8800 | TABLE << 16); // msr apsr
  }
}
