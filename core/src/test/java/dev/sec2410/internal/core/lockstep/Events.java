package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.lockstep.Assembly.ALWAYS;
import static dev.sec2410.internal.core.lockstep.Assembly.EQ;
import static dev.sec2410.internal.core.lockstep.Assembly.NOP;
import static dev.sec2410.internal.core.lockstep.Operands.SUM;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Writes code that changes the rules under which it runs. Most of it acts only now and then, and so
 * first when the code around it is hot.
 */
final class Events {
  static final int KINDS = 16;

  /** Each is a word of code or a literal that may hold any of the {@link #PATCHES}. */
  final List<Integer> sites = new ArrayList<>();

  /** As they lie in memory: two narrow instructions, a wide one, an IT block, a branch, a load. */
  static final List<Integer> PATCHES =
      List.of(0x4483_2001, 0x4483_2077, 0x0B05_F10B, 0x4483_BF48, 0x4483_E7FF, 0x4483_9800);

  private final Assembly code;
  private final SplittableRandom random;
  private final Operands operands;
  private final Groups groups;
  private final int base;

  Events(Assembly code, SplittableRandom random, Operands operands, Groups groups, int base) {
    this.code = code;
    this.random = random;
    this.operands = operands;
    this.groups = groups;
    this.base = base;
  }

  void write(int kind) {
    switch (kind) {
      case 0 -> storeSometimes(0xE000_E008, 7); // ACTLR
      case 1 -> storeSometimes(0xE000_ED14, 0x218); // CCR: STKALIGN, DIV_0_TRP, UNALIGN_TRP
      case 2 -> storeSometimes(Board.SET_CLOCK, 3);
      case 3 -> storeSometimes(Board.RAISE, 1);
      case 4 -> storeSometimes(0xE000_ED04, 0x1400_0000); // ICSR: PendSV and SysTick
      case 5 -> storeSometimes(base == Board.BUFFER_RAM ? Board.DEVICE : Board.SET_GATE, 3);
      case 6 -> sometimes(0xDF00); // svc
      case 7 ->
          sometimes(Forms.pick(random, List.of(0xDE00, 0xF7F0_A000, 0xEE00_0A10))); // udf, vmov
      case 8 -> sometimes(Forms.pick(random, List.of(0xBF30, 0xBF20))); // wfi, wfe
      case 9 -> {
        code.op(0xF380_8811 | SUM << 16); // msr basepri
        groups.any();
        code.op(0xF380_8811 | Operands.TABLE << 16); // Its low byte is 0.
      }
      case 10 -> {
        code.set(1, random.nextBoolean() ? 0xE000_1004 : 0xE000_E018).op(0x6808); // CYCCNT, CVR
        operands.keep(0);
      }
      case 11 -> {
        // A jump without the Thumb bit. The handler sets it, and skips the second NOP.
        operands.flagsFor(EQ);
        code.align().op(0xA001).it(EQ).op(0x4700, NOP, NOP);
      }
      case 12 -> swapPatch();
      default -> strayStore();
    }
  }

  private void sometimes(int instruction) {
    operands.noise(2, random.nextInt(2, 6));
    code.op(0x2A00).it(EQ).op(instruction);
  }

  private void storeSometimes(int address, int mask) {
    code.set(1, address).set(0, mask).op(0xEA00_0000 | SUM); // and r0, sum
    code.op(0xEA4F_2B7B); // ror sum, #9
    sometimes(0x6008);
  }

  void site() {
    if (random.nextInt(3) == 0) {
      code.align().op(0x4800, Assembly.branchBy(ALWAYS, 2, false)); // ldr r0, the site
      sites.add(code.here());
      code.word(PATCHES.get(0));
      operands.keep(0);
    } else {
      sites.add(code.align().here());
      code.word(Forms.pick(random, PATCHES));
    }
  }

  /**
   * A store that mostly goes to data beside the code. Now and then its last byte or word reaches
   * the constant of an instruction just behind it.
   */
  private void strayStore() {
    int kind = random.nextInt(6);
    int reach = new int[] {0, 1, 3, 0, 4, 4}[kind];
    int store = new int[] {0x700A, 0x800A, 0x600A, 0x600B, 0xE9C1_2300, 0xC10C}[kind];
    operands.noise(3, 8);
    code.op(0xEA4F_225B).set(0, 0x4483_2000).op(0x4303).align(); // r2 = sum >> 9; r3 = a patch
    int site = code.here() + 40;
    code.set(1, (base == Board.ROM ? Board.CODE_RAM : base) + Operands.SCRATCH + 16 - reach);
    code.set(0, site - reach).op(0xF01B_0F1F).it(EQ).op(0x4601, store); // tst sum, #31; moveq r1
    code.op(Assembly.branchBy(ALWAYS, site - code.here() - 4, false));
    while (code.here() < site) {
      code.op(NOP);
    }
    code.word(PATCHES.get(0));
  }

  /** Swaps a site between two patches: an earlier one, or the very next instruction. */
  private void swapPatch() {
    boolean next = sites.isEmpty() || random.nextBoolean();
    code.align();
    int site = next ? code.here() + 40 : Forms.pick(random, sites);
    code.set(1, site).set(0, Forms.pick(random, PATCHES)).set(3, Forms.pick(random, PATCHES));
    code.op(0xEA5F_72DB).it(2).op(0x4618); // lsrs r2, sum, #31; movcs r0, r3
    code.op(0xF01B_0F0F).it(EQ).op(0x6008); // tst sum, #15; streq r0, [r1]
    if (next) {
      sites.add(code.here());
      code.word(PATCHES.get(0));
    }
  }
}
