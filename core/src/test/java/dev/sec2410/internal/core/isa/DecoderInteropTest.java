package dev.sec2410.internal.core.isa;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.isa.Binutils.Line;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the decoder to GNU binutils, over every 16-bit encoding and a sample of 32-bit ones. */
@Tag("interop")
class DecoderInteropTest {
  private static final Set<Op> REFUSALS =
      EnumSet.of(Op.UNDEFINED, Op.UNPREDICTABLE, Op.COPROCESSOR);
  private static final int NOP = 0xBF00;
  private static final int IT_EQ = 0xBF08;
  private static final Pattern BRANCH_TARGET = Pattern.compile("^(c?b(?!kpt).*)0x\\p{XDigit}+$");

  /** What is UNDEFINED although the assembler takes objdump's text for it. */
  private static final Pattern UNDEFINED_BUT_ASSEMBLED =
      anyOf(
          // It exists to be undefined.
          "udf.*",
          // Other profiles' instructions, which it lets through or turns into BL.
          "setend .e|subs pc, lr, #\\d+|blx 0x.*");

  /** What the manual calls UNPREDICTABLE although the assembler emits it without a word. */
  private static final Pattern UNPREDICTABLE_BUT_ASSEMBLED =
      anyOf(
          "add pc, pc",
          // One register for both halves of a result.
          "(ldrd|[su]mull|[su]mlal) (?<low>\\w+), \\k<low>, .*",
          // The status in the data or the base.
          "strex (?<status>\\w+), (\\w+, \\[)?\\k<status>\\b.*",
          // A hint that writes back.
          "pl[di] .*(]!|], #-?\\d+)");

  /** What we execute although the assembler refuses it. */
  private static final Pattern ACCEPTED_BUT_NOT_ASSEMBLED =
      anyOf(
          // SP in a 32-bit data operation, or as the data or offset of a single access.
          "(?!ld|st|tb|mrs|msr|pl|bl?x)\\S+ .*\\bsp\\b.*",
          "(ldrs?[bh]?|str[bh]?|pl[di])(t|\\.w)? (sp, .*|.*\\[\\w+, sp\\b.*)",
          // The base in the list of a 16-bit STM.
          "stmia (?<base>r\\d)!, .*\\k<base>.*",
          // Hints and barrier options that the M3 does not have.
          "sevl.*|esb|bti|pldw .*|ldrsh(t|\\.w) pc, .*|dfb|d[ms]b \\w*ld",
          // A load of the PC from an unaligned literal, which only executing it can refuse.
          "ldr(t|\\.w) pc, \\[pc, .*",
          // Objdump's name for the APSR.
          "m(rs|sr) .*CPSR.*",
          // The assembler wrongly insists on 16 bits for this spelling of a shift.
          "movs\\.w r[0-7], r[0-7], (lsl|lsr|asr) #\\d+");

  @TempDir private static Path folder;
  private static Binutils binutils;
  private static Map<Op, List<Line>> linesByOurOp;

  @BeforeAll
  static void disassembleTheSample() throws Exception {
    binutils = new Binutils(folder);
    int[] encodings =
        IntStream.concat(Samples.narrow(), Samples.wide())
            .flatMap(e -> isIt(e) ? IntStream.of(e, NOP, NOP, NOP, NOP) : IntStream.of(e))
            .toArray();
    // Objdump puts conditions on the NOPs that fill the IT blocks.
    linesByOurOp =
        binutils.disassemble(encodings).stream()
            .filter(line -> line.encoding() != NOP || line.text().equals("nop"))
            .collect(groupingBy(line -> Samples.decode(line.encoding()).op()));
  }

  @Test
  void theSampleIsLargeAndHasEveryOperation() {
    assertThat(linesByOurOp).containsOnlyKeys(Op.values());
    assertThat(lines(EnumSet.allOf(Op.class)).filter(line -> line.encoding() < 0).count())
        .isGreaterThan(500_000);
  }

  @Test
  void whatWeAcceptReadsTheSameToObjdump() {
    assertNone(
        lines(EnumSet.complementOf(EnumSet.copyOf(REFUSALS)))
            .filter(line -> !ourText(line).equals(Spelling.of(line)) && !hasUnknownSysm(line))
            .map(line -> line + ", not \"" + ourText(line) + "\""));
  }

  @Test
  void whatWeCallUndefinedIsNoInstructionOfTheM3ToBinutils() throws Exception {
    List<Line> undefined = linesByOurOp.get(Op.UNDEFINED);
    Map<String, Integer> assembled = assemble(undefined);
    assertNone(
        undefined.stream()
            .filter(line -> assembled.containsKey(statement(line)))
            .filter(line -> !objdumpOverlooksABit(line.encoding(), assembled.get(statement(line))))
            .filter(line -> !UNDEFINED_BUT_ASSEMBLED.matcher(line.text()).matches()));
  }

  /** Objdump overlooks many wrong (0) and (1) bits, but then its text assembles to other bits. */
  @Test
  void whatWeCallUnpredictableIsNothingThatTheAssemblerEmits() throws Exception {
    assertNone(
        reassembled(linesByOurOp.get(Op.UNPREDICTABLE))
            .filter(line -> !UNPREDICTABLE_BUT_ASSEMBLED.matcher(line.text()).matches()));
  }

  @Test
  void whatWeAcceptTheAssemblerAcceptsForTheM3() throws Exception {
    // An IT would capture the next statement, and no CBZ can reach itself.
    Set<Op> ops = EnumSet.complementOf(EnumSet.of(Op.IT, Op.CBZ, Op.CBNZ));
    ops.removeAll(REFUSALS);
    Map<String, Integer> assembled = assemble(lines(ops).toList());
    assertNone(
        lines(ops)
            .filter(line -> !assembled.containsKey(statement(line)) && !hasUnknownSysm(line))
            .filter(line -> !ACCEPTED_BUT_NOT_ASSEMBLED.matcher(line.text()).matches()));
  }

  /** Objdump has special names, and gaps, for most coprocessors, but none for number 7. */
  @Test
  void coprocessorInstructionsAreThoseOfObjdump() {
    List<Line> seventh =
        linesByOurOp.get(Op.COPROCESSOR).stream()
            .filter(line -> (line.encoding() & 0xF00) == 0x700)
            .toList();
    assertThat(seventh).hasSizeGreaterThan(1000);
    assertNone(
        seventh.stream().filter(line -> !line.mnemonic().matches("(ldc|stc|cdp|mcrr?|mrr?c)2?l?")));
  }

  @Test
  void anItBlockStopsTheSameInstructionsFromSettingFlags() throws Exception {
    int[] encodings =
        Samples.narrow()
            .filter(e -> Samples.decode(e).flagUpdate() != FlagUpdate.NEVER)
            .flatMap(e -> IntStream.of(e, IT_EQ, e))
            .toArray();
    List<Line> lines = binutils.disassemble(encodings);
    List<Line> wrong = new ArrayList<>();
    for (int n = 0; n < lines.size(); n += 3) {
      Line inside = lines.get(n + 2);
      boolean keepsItsName = inside.mnemonic().equals(lines.get(n).mnemonic() + "eq");
      if (keepsItsName != (Samples.decode(inside.encoding()).flagUpdate() == FlagUpdate.ALWAYS)) {
        wrong.add(inside);
      }
    }
    assertThat(lines).isNotEmpty();
    assertNone(wrong.stream());
  }

  /** Objdump ignores bits 7:6 of a register offset, and U of an unindexed LDC or STC. */
  private static boolean objdumpOverlooksABit(int encoding, int reassembled) {
    int changed = encoding ^ reassembled;
    boolean registerOffset = (encoding & 0xFE80_0F00) == 0xF800_0000;
    boolean unindexed = (encoding & 0xEFE0_0000) == 0xEC00_0000;
    return (registerOffset && changed != 0 && (changed & ~0xC0) == 0)
        || (unindexed && changed == 0x0080_0000);
  }

  private static boolean isIt(int encoding) {
    return encoding >>> 8 == 0xBF && (encoding & 0xF) != 0;
  }

  private static Stream<Line> lines(Set<Op> ops) {
    return ops.stream().flatMap(op -> linesByOurOp.get(op).stream());
  }

  private static String ourText(Line line) {
    return Spelling.of(Samples.decode(line.encoding()), line.address());
  }

  /** Objdump gives such a register no name or another profile's. The rest must still agree. */
  private static boolean hasUnknownSysm(Line line) {
    int sysm = line.encoding() & 0xFF;
    String ours = ourText(line);
    boolean unknown = sysm == 4 || (sysm > 9 && sysm < 16) || sysm > 20;
    return unknown
        && line.mnemonic().matches("mrs|msr")
        && line.text().matches(ours.replace("#" + sysm, "[^,]+"));
  }

  private static Stream<Line> reassembled(List<Line> lines) throws Exception {
    Map<String, Integer> assembled = assemble(lines);
    return lines.stream()
        .filter(line -> Integer.valueOf(line.encoding()).equals(assembled.get(statement(line))));
  }

  private static Map<String, Integer> assemble(List<Line> lines) throws Exception {
    return binutils.assemble(
        lines.stream()
            .filter(line -> !line.text().isEmpty() && !isIt(line.encoding()))
            .map(DecoderInteropTest::statement)
            .distinct()
            .toList());
  }

  /** Objdump's text, with any branch aimed at itself so that it is in range. */
  private static String statement(Line line) {
    return BRANCH_TARGET.matcher(line.text()).replaceFirst("$1.");
  }

  private static Pattern anyOf(String... regexes) {
    return Pattern.compile(String.join("|", regexes));
  }

  private static void assertNone(Stream<?> differences) {
    List<?> all = differences.toList();
    assertThat(all.stream().limit(40)).as("the first of %d differences", all.size()).isEmpty();
  }
}
