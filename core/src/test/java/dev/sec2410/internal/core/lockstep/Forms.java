package dev.sec2410.internal.core.lockstep;

import static dev.sec2410.internal.core.isa.Instruction.NONE;
import static dev.sec2410.internal.core.isa.Instruction.PC;
import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.isa.Decoder;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.core.isa.Op;
import dev.sec2410.internal.core.timing.Traits;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The instructions that go straight on, as the decoder finds them among random bits. They are
 * sorted into forms, so that a rare one is drawn as often as a common one.
 */
final class Forms {
  /** Those that {@link Events} and {@link Flow} write themselves. */
  private static final Set<Op> WRITTEN_OUT =
      EnumSet.of(
          Op.IT,
          Op.WFE,
          Op.WFI,
          Op.SVC,
          Op.BKPT,
          Op.MRS,
          Op.MSR,
          Op.CPSIE,
          Op.CPSID,
          Op.UNDEFINED,
          Op.UNPREDICTABLE,
          Op.COPROCESSOR);

  /** NOP, YIELD, SEV, DBG, CLREX, DSB and DMB, which chance would hardly find. */
  private static final int[] RARE = {
    0xF3AF_8000, 0xF3AF_8001, 0xF3AF_8004, 0xF3AF_80F3, 0xF3BF_8F2F, 0xF3BF_8F4F, 0xF3BF_8F5F
  };

  static final List<List<Instruction>> ALL = find();

  /** The same by operation, for draws in which those with many forms do not crowd out the rest. */
  private static final List<List<List<Instruction>>> BY_OPERATION =
      List.copyOf(
          ALL.stream()
              .collect(
                  Collectors.groupingBy(
                      form -> form.get(0).op() + " " + form.get(0).size(),
                      LinkedHashMap::new,
                      Collectors.toList()))
              .values());

  private Forms() {}

  static Instruction any(SplittableRandom random) {
    List<List<Instruction>> forms = pick(random, BY_OPERATION);
    while (true) {
      Instruction one = pick(random, pick(random, forms));
      // Most forms name SP, whose value says little.
      if ((named(one) & bit(SP)) == 0 || random.nextInt(16) == 0) {
        return one;
      }
    }
  }

  static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** The registers that it names, a bit each. */
  static int named(Instruction one) {
    return bit(one.rd())
        | bit(one.rd2())
        | bit(one.rn())
        | bit(one.rm())
        | bit(one.ra())
        | one.registers();
  }

  static int bit(int register) {
    return register == NONE ? 0 : 1 << register;
  }

  static boolean hasAddress(Instruction one) {
    return new Traits(one).accessesMemory();
  }

  private static List<List<Instruction>> find() {
    SplittableRandom random = new SplittableRandom(2410);
    Map<List<Object>, List<Instruction>> forms = new LinkedHashMap<>();
    IntStream narrow = IntStream.range(1, 0xE800).map(half -> half << 16);
    IntStream wide = IntStream.range(0, 500_000).map(draw -> wideEncoding(random));
    IntStream.concat(IntStream.of(RARE), IntStream.concat(narrow, wide))
        .mapToObj(bits -> Decoder.decode(bits >>> 16, bits & 0xFFFF))
        .filter(Forms::isUsable)
        .forEach(one -> forms.computeIfAbsent(formOf(one), form -> new ArrayList<>()).add(one));
    return List.copyOf(forms.values());
  }

  /**
   * Favours the fields of all ones or zeros, and the doubled register, that some encodings need.
   */
  private static int wideEncoding(SplittableRandom random) {
    int first =
        random.nextInt(4) == 0 ? random.nextInt(0xE800, 0xEC00) : random.nextInt(0xF000, 0xFC00);
    int second = random.nextInt(0x1_0000);
    second &= random.nextInt(4) == 0 ? 0x8F3F : -1;
    second &= random.nextInt(4) == 0 ? 0xF0FF : -1;
    second |= random.nextInt(4) == 0 ? 0xF000 : 0;
    second |= random.nextInt(6) == 0 ? 0x0F00 : 0;
    return first << 16 | (random.nextInt(4) == 0 ? second & ~15 | first & 15 : second);
  }

  private static boolean isUsable(Instruction one) {
    boolean canBeAimed = one.rm() != one.rn() && one.rm() != SP;
    return !WRITTEN_OUT.contains(one.op())
        && (named(one) & Operands.RESERVED) == 0
        && !new Traits(one).branches()
        && (canBeAimed || !hasAddress(one));
  }

  private static List<Object> formOf(Instruction one) {
    return List.of(
        one.op(),
        one.size(),
        one.flagUpdate(),
        one.rm() == NONE ? one.rotatedImmediate() : one.shift(),
        one.shiftAmount() % 32 == 0 ? one.shiftAmount() : 1,
        one.indexing(),
        one.unprivileged(),
        role(one.rd()),
        role(one.rn()),
        role(one.rm()));
  }

  private static int role(int register) {
    return register == SP || register == PC ? register : 0;
  }
}
