package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.lockstep.Assembly.ALWAYS;
import static dev.sec2410.internal.core.lockstep.Assembly.NE;
import static dev.sec2410.internal.core.lockstep.Assembly.NOP;
import static dev.sec2410.internal.core.lockstep.Assembly.RETURN;
import static dev.sec2410.internal.core.lockstep.Operands.COUNTER;
import static dev.sec2410.internal.core.lockstep.Operands.SUM;
import static dev.sec2410.internal.core.lockstep.Operands.TABLE;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Writes branches, calls and loops, whose ways depend on the data. */
final class Flow {
  static final int KINDS = 17;

  /** The bytes of each arm of a computed jump. */
  private static final int ARM = 8;

  /** The functions. Each keeps r4 to r10, and folds its own number into the sum. */
  final List<Integer> functions = new ArrayList<>();

  private final Assembly code;
  private final SplittableRandom random;
  private final Operands operands;
  private final Groups groups;
  private int functionTable;

  Flow(Assembly code, SplittableRandom random, Operands operands, Groups groups) {
    this.code = code;
    this.random = random;
    this.operands = operands;
    this.groups = groups;
  }

  /** Each has another way to return. */
  void writeFunctions() {
    function(RETURN);
    function(0x46F7); // mov pc, lr
    function(0xB510, 0xB088, 0x9001, 0x9C01, 0xB008, 0xBD10); // A frame; pop {r4, pc}
    function(0xE92D_4130, 0xE8BD_8130); // push.w and pop.w {r4, r5, r8, pc}
    function(0xF84D_ED04, 0xF85D_FB04); // str lr, [sp, #-4]!; ldr pc, [sp], #4
    // A frame of a size from the data: r1 = sp; sp -= r0 * 4; sp = r1; bx r3
    function(0x4669, 0xF00B_001F, 0xEBAD_0D80, 0x468D, 0x4673, 0x4718);
    function(0xEA5F_704B, 0xBF48, RETURN, 0xEB0B_0B00, RETURN); // lsls r0, sum, #29; bxmi lr
    function(0xB500, 0xF01B_0F03, 0xBF08, 0xBD00); // push {lr}; tst sum, #3; popeq {pc}
    code.op(0xEA4F_0BBB).call(functions.get(7)).op(0xBD00); // ror sum, #2; again
    functionTable = code.align().here();
    functions.forEach(function -> code.word(function | 1));
  }

  private void function(int... body) {
    functions.add(code.here());
    code.add(SUM, SUM, 2 * functions.size() + 1).op(body);
  }

  void write(int kind, boolean inItBlock) {
    int condition = random.nextInt(14);
    int low = random.nextInt(6);
    operands.flagsFor(condition);
    Runnable it = () -> code.op(inItBlock ? new int[] {0xBF08 | condition << 4} : new int[0]);
    switch (kind) {
      case 0, 1 -> skip(condition, kind == 1);
      case 2, 3 -> {
        it.run();
        skip(ALWAYS, kind == 3);
      }
      case 4, 5 -> {
        operands.noise(low, 1);
        code.over(
            by -> 0xB100 | (kind & 1) << 11 | by >> 6 << 9 | (by & 0x3E) << 2 | low,
            groups::simple);
      }
      case 6 -> {
        it.run();
        code.call(Forms.pick(random, functions));
      }
      case 7 -> {
        operands.noise(low, 3);
        code.set(7, functionTable).addShifted(7, 7, low, 2).load(low, 7, 0);
        it.run();
        code.op(0x4780 | low << 3); // blx
      }
      case 8 -> loop();
      case 9 -> {
        it.run();
        code.op(0xF3BF_8F6F); // isb
      }
      case 10, 11 -> tableBranch(kind - 9, low, it);
      default -> computedJump(kind - 12, low, it);
    }
  }

  private void skip(int condition, boolean wide) {
    code.over(by -> Assembly.branchBy(condition, by, wide), groups::simple);
  }

  private void loop() {
    operands.noise(COUNTER, random.nextInt(1, 5));
    int top = code.add(COUNTER, COUNTER, 1).here();
    for (int i = random.nextInt(3); i > 0; i--) {
      groups.any();
    }
    code.op(0xF1B0_0001 | COUNTER << 16 | COUNTER << 8); // subs #1
    code.branch(NE, top, code.here() - top > 240 || random.nextBoolean());
  }

  /** The table follows the instruction, unless that may be skipped. */
  private void tableBranch(int entryBytes, int index, Runnable it) {
    int table = code.op(Assembly.branchBy(ALWAYS, 4 * entryBytes - 2, false)).here();
    code.op(new int[2 * entryBytes]).set(7, table);
    operands.noise(index, 2);
    int before = code.here();
    it.run();
    boolean inline = code.here() == before;
    int pc = code.op(0xE8D0_F000 | (inline ? 15 : 7) << 16 | entryBytes - 1 << 4 | index).here();
    if (inline) {
      table = pc;
      code.op(new int[2 * entryBytes]);
    }
    for (int arm = 0; arm < 4; arm++) {
      code.setByte(table + arm * entryBytes, (code.here() - pc + arm * ARM) / 2);
    }
    arms();
  }

  /** BX, MOV, ADD, LDR and LDM with PC as their destination. */
  private void computedJump(int how, int low, Runnable it) {
    operands.noise(low, 2);
    code.op(0xEA4F_00C0 | low << 8 | low); // lsl #3
    if (how == 2) {
      it.run();
      code.op(0x4487 | low << 3, NOP); // add pc, which reads as the address behind the NOP
      arms();
      return;
    }
    code.align();
    code.over(
        by -> 0xF20F_0701 + by, // adr r7, the first arm, with the Thumb bit
        () -> {
          code.addShifted(low, low, 7, 0).store(low, TABLE, Program.TARGET);
          code.add(6, TABLE, Program.TARGET - 4);
          it.run();
          code.op(
              switch (how) {
                case 0 -> 0x4700 | low << 3;
                case 1 -> 0x4687 | low << 3;
                case 3 -> 0xF8D6_F004;
                default -> 0xE896_8080;
              });
        });
    arms();
  }

  private void arms() {
    for (int arm = 3; arm >= 0; arm--) {
      code.add(SUM, SUM, random.nextInt(1, 4096));
      code.op(Assembly.branchBy(ALWAYS, arm * ARM, false), NOP);
    }
  }
}
