package dev.sec2410.internal.core.isa;

/**
 * Decodes the Thumb-2 instructions of a Cortex-M3. Section numbers in this package are those of the
 * ARMv7-M Architecture Reference Manual (DDI 0403E).
 *
 * <p>What the manual calls UNPREDICTABLE is {@link Op#UNPREDICTABLE}, except for these, which we
 * execute as written:
 *
 * <ul>
 *   <li>SP in a data-processing, multiply, divide or single load or store instruction (but not in
 *       an exclusive, dual or table one);
 *   <li>a 16-bit STM with its base in the list, and the high-register CMP with two low registers;
 *   <li>MRS and MSR with an unknown SYSm.
 * </ul>
 *
 * <p>The decoder knows nothing of IT blocks, so their restrictions are the processor's to check.
 */
public final class Decoder {
  private Decoder() {}

  /** Whether this halfword starts a 32-bit instruction (A5.1). */
  public static boolean isWide(int firstHalfword) {
    return (firstHalfword & 0xFFFF) >= 0xE800;
  }

  /**
   * Decodes any bits at all. Only the low 16 of each argument count, and the second only if the
   * instruction {@link #isWide}.
   */
  public static Instruction decode(int firstHalfword, int secondHalfword) {
    return isWide(firstHalfword)
        ? wide(new Encoding((firstHalfword << 16) | (secondHalfword & 0xFFFF), 4)).build()
        : Narrow.decode(new Encoding(firstHalfword & 0xFFFF, 2)).build();
  }

  /** A5.3. */
  private static InstructionBuilder wide(Encoding e) {
    return switch (e.bits(28, 25)) {
      case 0b0100 -> e.isSet(22) ? WideLoadStore.dualOrExclusive(e) : WideLoadStore.multiple(e);
      case 0b0101 -> WideDataProcessing.shiftedRegister(e);
      case 0b1000, 0b1010 ->
          e.isSet(15) ? WideControl.decode(e) : WideDataProcessing.modifiedImmediate(e);
      case 0b1001, 0b1011 ->
          e.isSet(15) ? WideControl.decode(e) : WideDataProcessing.plainImmediate(e);
      case 0b1100 -> WideLoadStore.single(e);
      case 0b1101 -> e.isSet(24) ? WideMultiply.decode(e) : WideDataProcessing.register(e);
      default -> coprocessor(e);
    };
  }

  /** A5.3.18, whose table leaves out op1 = 00000x and 11xxxx. */
  private static InstructionBuilder coprocessor(Encoding e) {
    boolean unallocated = e.bits(25, 21) == 0 || e.bits(25, 24) == 0b11;
    return unallocated ? e.undefined() : e.as(Op.COPROCESSOR);
  }
}
